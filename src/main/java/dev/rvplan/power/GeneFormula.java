package dev.rvplan.power;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A test's power at one design, in a gene whose true haplotypes are given. It sees them through a
 * few sums, to which each haplotype adds its own terms, so one table of terms serves all genes.
 */
public interface GeneFormula {

  /** The test as it is run on each variant's counts. */
  interface OnCounts {
    boolean rejects(IntArrayList copies, IntArrayList inCases);
  }

  /** For each sum, the power of a haplotype's number of variants that its term is multiplied by. */
  int[] orders();

  /** Writes the terms of a haplotype with one variant, from a place on. */
  void terms(CalledCopies called, double[] into, int at);

  /** A quick and smooth probit, for comparing designs. */
  double rough(double[] sums);

  /**
   * The probit to report.
   *
   * @param noise a standard normal number that belongs to the gene
   * @param brief whether it is for a curve, and may be less exact
   */
  default double exact(double[] sums, double noise, boolean brief) {
    return rough(sums);
  }

  /**
   * The test itself, if the formula is only close enough to sort genes by, and needs correcting.
   */
  default @Nullable OnCounts onCounts() {
    return null;
  }
}
