package dev.rvplan.numerics;

import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/** The upper tails of the Poisson and negative binomial distributions. */
public final class CountTails {
  /** Up to this count, a tail is quicker to sum than to take from an incomplete integral. */
  private static final int SUMMED = 40;

  private CountTails() {}

  /** P(Poisson(mean) ≥ count). */
  public static double poisson(double count, double mean) {
    return count <= 0 ? 1 : mean <= 0 ? 0 : RegularizedGamma.P.value(count, mean);
  }

  /** The least count whose Poisson tail is at most a level, whose normal score is given. */
  public static int poissonCritical(double mean, double level, double score) {
    int guess =
        (int)
            Math.min(
                1e9,
                mean
                    + score * Math.sqrt(mean)
                    + score * score / 6 * Math.min(1, Math.pow(mean, 0.2)));
    return 1
        + IntegerBisection.lastNear(
            count -> poisson(count, mean) > level, guess, 0, Integer.MAX_VALUE / 2);
  }

  /**
   * P(X ≥ count), where X is Poisson around a gamma with this mean and shape. It is exact to 1e-15
   * of 1, not of itself.
   */
  public static double negativeBinomial(int count, double mean, double shape) {
    if (count <= 0 || mean <= 0) {
      return count <= 0 ? 1 : 0;
    }
    double success = mean / (mean + shape);
    if (count > SUMMED) {
      return RegularizedBeta.value(success, count, shape);
    }
    double term = Math.exp(-shape * Math.log1p(mean / shape));
    double left = 1;
    for (int k = 0; k < count; k++) {
      left -= term;
      term *= success * (shape + k) / (k + 1);
    }
    return Math.max(0, left);
  }
}
