package dev.rvplan.formats;

import java.util.Arrays;

/**
 * One record's genotypes, as their departures from a diploid reference call. Nearly every call of a
 * rare variant is that, so the list is short. Departures are in order of column.
 */
public final class Calls {
  /** An allele that was not called. */
  public static final int MISSING = -1;

  /** The second chromosome of a haploid call. */
  public static final int ABSENT = -2;

  /** A third or later chromosome. Its allele follows, unless that is the reference. */
  public static final int EXTRA = -3;

  private final int[] depths;
  private int[] columns = new int[256];
  private int[] alleles = new int[256];
  private int size;
  private boolean hasDepths;
  private int masked;
  private int filtered;
  private boolean sawDepth;
  private boolean sawQuality;

  Calls(int samples) {
    depths = new int[samples];
  }

  void clear() {
    size = 0;
    masked = 0;
    filtered = 0;
    sawDepth = false;
    sawQuality = false;
    hasDepths = false;
  }

  void add(int column, int allele) {
    if (size == columns.length) {
      columns = Arrays.copyOf(columns, 2 * size);
      alleles = Arrays.copyOf(alleles, 2 * size);
    }
    columns[size] = column;
    alleles[size++] = allele;
  }

  /** Records the allele on a person's first, second or later chromosome, counted from 0. */
  void addAt(int column, int chromosome, int allele) {
    if (chromosome >= 2) {
      add(column, EXTRA);
    }
    if (allele != 0) {
      add(column, allele);
    }
  }

  /**
   * Turns a genotype into a missing one if it is too weak. Pipelines write 0/0 with DP=0 where they
   * saw nothing, so that is missing under any rules.
   *
   * @param first the size of the list before this genotype's departures were added
   * @param depth its DP, or −1
   * @param quality its GQ, or −1
   */
  void screen(int column, int first, int ploidy, int depth, int quality, CallFloor floor) {
    depths[column] = depth;
    sawDepth |= depth >= 0;
    sawQuality |= quality >= 0;
    boolean weak =
        (depth >= 0 && depth < floor.depth()) || (quality >= 0 && quality < floor.quality());
    if (weak || depth == 0) {
      mask(column, first, ploidy, weak);
    }
  }

  /** Puts the record's number in place of a departure's local one. */
  void renumber(int departure, int allele) {
    alleles[departure] = allele;
  }

  void mask(int column, int first, int ploidy, boolean evenIfVariant) {
    int missing = 0;
    for (int i = first; i < size; i++) {
      if (alleles[i] > 0 && !evenIfVariant) {
        return;
      }
      missing += alleles[i] == MISSING ? 1 : 0;
    }
    if (missing < ploidy) {
      masked++;
      filtered += evenIfVariant ? 1 : 0;
      size = first;
      for (int chromosome = 0; chromosome < ploidy; chromosome++) {
        addAt(column, chromosome, MISSING);
      }
      if (ploidy == 1) {
        add(column, ABSENT);
      }
    }
  }

  void noteDepths() {
    hasDepths = true;
  }

  public int size() {
    return size;
  }

  public int column(int departure) {
    return columns[departure];
  }

  /** An ALT allele's number, or {@link #MISSING}, {@link #ABSENT} or {@link #EXTRA}. */
  public int allele(int departure) {
    return alleles[departure];
  }

  public boolean hasDepths() {
    return hasDepths;
  }

  /** A sample's DP, or −1. */
  public int depth(int column) {
    return depths[column];
  }

  /** How many genotypes were turned into missing ones. */
  public int masked() {
    return masked;
  }

  /** How many of those had been calls, as opposed to reference calls without a read. */
  public int filtered() {
    return filtered;
  }

  /** Whether any genotype had a depth to hold against the floor. */
  public boolean sawDepth() {
    return sawDepth;
  }

  /** The same for GQ, which is read only when there is a floor for it. */
  public boolean sawQuality() {
    return sawQuality;
  }
}
