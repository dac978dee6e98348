package dev.rvplan.formats;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * One record's genotypes, as their departures from a diploid reference call. Nearly every call of a
 * rare variant is that, so the list is short. Departures are in order of column.
 *
 * <p>Calls that are all diploid and of the first ALT may instead be packed, one bit to a
 * chromosome. They are then counted a word at a time, and listed only if someone asks.
 */
public final class Calls {
  /** An allele that was not called. */
  public static final int MISSING = -1;

  /** The second chromosome of a haploid call. */
  public static final int ABSENT = -2;

  /** A third or later chromosome. Its allele follows, unless that is the reference. */
  public static final int EXTRA = -3;

  /** The first chromosome of each of a word's 32 people. */
  static final long FIRSTS = 0x5555555555555555L;

  private final int samples;
  private int[] depths = new int[0];
  private long[] alts = new long[0];
  private long[] uncalled = new long[0];
  private boolean packed;
  private boolean anyUncalled;
  private boolean listed = true;
  private int[] columns = new int[256];
  private int[] alleles = new int[256];
  private int size;
  private boolean hasDepths;
  private int masked;
  private int filtered;
  private boolean sawDepth;
  private boolean sawQuality;

  Calls(int samples) {
    this.samples = samples;
  }

  /** Some of a file's columns, in the form that packed calls are counted among. */
  public static long[] select(int samples, IntPredicate columns) {
    long[] selected = new long[(samples + 31) / 32];
    IntStream.range(0, samples)
        .filter(columns)
        .forEach(column -> selected[column / 32] |= 3L << 2 * (column % 32));
    return selected;
  }

  /** Starts a record as packed reference calls. */
  void pack() {
    clear();
    alts = alts.length > 0 ? alts : new long[(samples + 31) / 32];
    Arrays.fill(alts, 0);
    packed = true;
    listed = false;
  }

  /** Takes a whole record as two bits a person: 0, 1 or 2 copies, or 3 for no call. */
  void pack(long[] genotypes) {
    pack();
    uncalled = uncalled.length > 0 ? uncalled : new long[alts.length];
    long any = 0;
    for (int word = 0; word < alts.length; word++) {
      long low = genotypes[word] & FIRSTS;
      long high = genotypes[word] >>> 1 & FIRSTS;
      alts[word] = low ^ high | (high & ~low) << 1;
      uncalled[word] = 3 * (low & high);
      any |= low & high;
    }
    anyUncalled = any != 0;
  }

  /**
   * Gives the first ALT to the chromosomes whose bits are set, counted from a column's first. They
   * must lie in one word.
   */
  void addFirstAlts(int column, int chromosomes) {
    if (packed) {
      alts[column >> 5] |= (long) chromosomes << 2 * (column & 31);
      return;
    }
    for (int rest = chromosomes; rest != 0; rest &= rest - 1) {
      append(column + (Integer.numberOfTrailingZeros(rest) >> 1), 1);
    }
  }

  private void list() {
    listed = true;
    for (int word = 0; word < alts.length; word++) {
      for (long rest = alts[word] | (anyUncalled ? uncalled[word] : 0);
          rest != 0;
          rest &= rest - 1) {
        append(
            32 * word + (Long.numberOfTrailingZeros(rest) >> 1),
            (alts[word] & rest & -rest) != 0 ? 1 : MISSING);
      }
    }
  }

  public boolean isPacked() {
    return packed;
  }

  /**
   * In packed calls, the chromosomes of some columns that have the first ALT, or are {@link
   * #MISSING}.
   */
  public int count(int allele, long[] selected) {
    long[] bits = allele == MISSING ? uncalled : alts;
    int words = allele == MISSING && !anyUncalled ? 0 : bits.length;
    int count = 0;
    for (int word = 0; word < words; word++) {
      count += Long.bitCount(bits[word] & selected[word]);
    }
    return count;
  }

  /** In packed calls, those of some columns who have two copies. */
  public int homozygotes(long[] selected) {
    int count = 0;
    for (int word = 0; word < alts.length; word++) {
      count += Long.bitCount(alts[word] & alts[word] >>> 1 & FIRSTS & selected[word]);
    }
    return count;
  }

  void clear() {
    packed = false;
    anyUncalled = false;
    listed = true;
    size = 0;
    masked = 0;
    filtered = 0;
    sawDepth = false;
    sawQuality = false;
    hasDepths = false;
  }

  void add(int column, int allele) {
    if (!listed) {
      list();
    }
    packed = false;
    append(column, allele);
  }

  private void append(int column, int allele) {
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
    if (packed && allele == 1) {
      addFirstAlts(column, 1 << chromosome);
    } else if (allele != 0) {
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
    if (hasDepths) {
      depths[column] = depth;
    }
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

  /**
   * Gives males one chromosome, whether they are written {@code 1}, {@code 1/1} or {@code 1/.}. A
   * male with two different alleles has no call, nor has anyone of unknown sex.
   *
   * @return the males with an ALT allele, and those of them who also have another
   */
  public int[] countMalesOnce(BitSet males, BitSet unknown) {
    int departures = size();
    int[] oldColumns = Arrays.copyOf(columns, departures);
    int[] oldAlleles = Arrays.copyOf(alleles, departures);
    int[] found = new int[2];
    packed = false;
    size = 0;
    for (int column = 0, next = 0; column < samples; column++) {
      int references = 2;
      int alternate = MISSING;
      boolean differ = false;
      for (; next < departures && oldColumns[next] == column; next++) {
        int allele = oldAlleles[next];
        references += allele == EXTRA ? 1 : -1;
        differ |= allele > 0 && alternate > 0 && allele != alternate;
        alternate = Math.max(alternate, allele);
        if (!males.get(column) && !unknown.get(column)) {
          append(column, allele);
        }
      }
      if (unknown.get(column)) {
        append(column, MISSING);
        append(column, MISSING);
      } else if (males.get(column)) {
        differ |= alternate > 0 && references > 0;
        found[0] += alternate > 0 ? 1 : 0;
        found[1] += differ ? 1 : 0;
        if (alternate > 0 || references == 0) {
          append(column, differ ? MISSING : alternate);
        }
        append(column, ABSENT);
      }
    }
    return found;
  }

  void noteDepths() {
    depths = depths.length > 0 ? depths : new int[samples];
    hasDepths = true;
  }

  /** The number of departures, which must be asked for before any of them. */
  public int size() {
    if (!listed) {
      list();
    }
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
