package dev.rvplan.fit.spectrum;

import java.util.Arrays;

/** The counts that one fit is made to. */
final class Observations {
  /** Their places in the arrays of the {@link SpectrumKernel}. */
  final int[] rows;

  final double[] counts;

  /** Each count's variance over its mean. */
  final double[] variances;

  Observations(int[] rows, double[] counts, double[] variances) {
    this.rows = rows;
    this.counts = counts;
    this.variances = variances;
  }

  int size() {
    return rows.length;
  }

  /**
   * The signed root of a count's scaled Poisson deviance; by its series where that would cancel.
   */
  double residual(int index, double expected) {
    double observed = counts[index];
    double mean = expected + 1e-9;
    double excess = observed / mean - 1;
    double root =
        Math.abs(excess) < 1e-3
            ? Math.sqrt(mean) * excess * (1 - excess / 6)
            : Math.signum(excess)
                * Math.sqrt(
                    2
                        * ((observed > 0 ? observed * Math.log(observed / mean) : 0)
                            - observed
                            + mean));
    return root / Math.sqrt(variances[index]);
  }

  /**
   * The log evidence by Laplace's approximation, up to a constant that all families share.
   *
   * @param squares the sum of the squared residuals and standardised parameters at the mode
   * @param determinant that of the posterior's precision in those parameters
   */
  double logEvidence(double squares, double determinant) {
    double evidence =
        -0.5 * (squares + Math.log(determinant) + Arrays.stream(variances).map(Math::log).sum());
    return Double.isFinite(evidence) ? evidence : -Double.MAX_VALUE;
  }
}
