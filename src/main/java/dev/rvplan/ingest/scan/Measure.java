package dev.rvplan.ingest.scan;

import dev.rvplan.ingest.samples.Roster;

/** The kinds of counter in a {@link Tally}. Each is indexed by a cohort and two more numbers. */
public enum Measure {
  /** Variants by copies. */
  SPECTRUM,
  /** Variants by called chromosomes, and by copies too when projecting. */
  CALLED,
  /** Variants by copies in the cases and in the controls. */
  JOINT,
  /** Variants by block and class. */
  BLOCK,

  /** Records by number of chromosomes, and by whether any call is diploid. */
  CHROMOSOMES,
  /** The sum of DP to the power 0, 1 or 2. */
  DEPTH,
  /** Records, alleles and genotypes by {@link FilterOutcome}. */
  FILTER_OUTCOME,
  /** Singletons and doubletons among all samples of the files, in a cohort or not. */
  IN_FILE,
  /** Genotypes without an ALT allele: under 0 those with a call, and under 1 those without. */
  NON_CARRIERS,
  /** Variants by stage and pooled copies up to that stage. */
  SO_FAR,
  /** Variants of a stage that an earlier stage had. */
  SEEN_AGAIN,
  /**
   * Over rare variants, the called chromosomes that are the cases' or the controls', in millionths.
   */
  CALLED_SHARE,
  /** Alleles before any filter, by region file and by the high and low bits of the region. */
  REGION_ALLELES,

  /** Copies by the variant's number of them and by ancestry; for the population or a mask. */
  HELD,
  /**
   * Ordered pairs of a rare variant's copies, by its number of them and by their two ancestries.
   */
  PAIRS,
  /** Records of allele counts, by an ancestry's called chromosomes and by that ancestry. */
  ANCESTRY_CHROMOSOMES,
  /** The sums of a {@link StructureWatch}, by block and kind. */
  STRUCTURE,
  /** Where X is counted: records and their called chromosomes, by whether males have one copy. */
  X_CHROMOSOMES,
  /** On X: the males' calls with an ALT allele, and those of them that are heterozygous. */
  X_MALES;

  /** The masks are counted as further cohorts, from this number on. */
  public static final int FIRST_MASK = Roster.MOST_COHORTS + 1;

  private static final int BITS = 24;
  private static final int MASK = (1 << BITS) - 1;
  private static final Measure[] ALL = values();

  /** Stored stages hold these keys, so new kinds go at the end. */
  @SuppressWarnings("EnumOrdinal")
  public long key(int cohort, int first, int second) {
    return (ordinal() + 1L) << 59 | (long) cohort << 2 * BITS | (long) first << BITS | second;
  }

  public static Measure of(long key) {
    return ALL[(int) (key >>> 59) - 1];
  }

  static int cohort(long key) {
    return (int) (key >>> 2 * BITS) & 0x7FF;
  }

  public static int first(long key) {
    return (int) (key >>> BITS) & MASK;
  }

  public static int second(long key) {
    return (int) key & MASK;
  }
}
