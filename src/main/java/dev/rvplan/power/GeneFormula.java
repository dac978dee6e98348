package dev.rvplan.power;

import dev.rvplan.numerics.Variates;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A test's power at one design, in a gene whose true haplotypes are given. It sees them through a
 * few sums, to which each haplotype adds its own terms, so one table of terms serves all genes.
 */
public interface GeneFormula {

  /** The test as it is run on each variant's counts. */
  interface OnCounts {
    /** Decides, given each variant's MAC and what {@link #observe} made of its copies. */
    boolean rejects(IntArrayList copies, DoubleArrayList observed);

    /** What a study shows of a variant's copies: by default, how many of them are in the cases. */
    default double observe(CalledCopies called, int copies, Variates random) {
      return random.binomial(copies, called.inCases() / called.mean());
    }
  }

  /**
   * A factor on a gene's kept copies, for the variants that may or may not pass the limit on
   * copies.
   *
   * @param excess what those add to the variance of the copies
   */
  static double limitFactor(double excess, double copies, double noise) {
    if (!(excess > 1e-4 * copies * copies)) {
      return 1;
    }
    double variance = Math.log1p(excess / (copies * copies));
    return Math.exp(noise * Math.sqrt(variance) - variance / 2);
  }

  /**
   * What the limit on copies adds to the variance of a gene's kept copies, over their squared mean.
   */
  default double limitVariance(double[] sums) {
    return 0;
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
