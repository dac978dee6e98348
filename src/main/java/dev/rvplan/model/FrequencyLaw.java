package dev.rvplan.model;

import java.io.Serializable;

/**
 * How a cohort's frequency θ follows from a variant's base frequency θ₀: θ ~ Beta(r b θ₀, b
 * (1−θ₀)). As the precision b grows, θ tends to r θ₀ / (1 + (r−1) θ₀), so r is an odds ratio.
 */
public interface FrequencyLaw extends Serializable {
  /** The precision from which a law is taken at its limit, with no drift at all. */
  double NO_DRIFT = 1e12;

  /** r, which must be monotone in the base frequency. */
  double ratio(double baseFrequency);

  /** The cohort's frequency, apart from drift. */
  default double frequency(double baseFrequency) {
    double odds = ratio(baseFrequency) * baseFrequency;
    return odds / (odds + 1 - baseFrequency);
  }

  /** b. */
  double precision();

  /** What one copy adds to a measured trait, in standard deviations of its residual. */
  default double shift(double baseFrequency) {
    return 0;
  }

  /** Whether drift makes any difference in a sample of this size. */
  default boolean driftsIn(double draws) {
    return precision() < NO_DRIFT && precision() < 1e8 * draws;
  }

  /** The largest r at any frequency. */
  default double largestRatio() {
    return Math.max(ratio(0), ratio(1));
  }

  /**
   * The share of the arm that the allele's gene explains by private alleles, whatever its others.
   */
  default double explained() {
    return 0;
  }
}
