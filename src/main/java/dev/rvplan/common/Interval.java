package dev.rvplan.common;

import java.io.Serializable;

/** An estimate with its 95% interval. */
@Api
public record Interval(double estimate, double low, double high) implements Serializable {
  /** The 97.5% point of the standard normal distribution. */
  @Internal public static final double Z = 1.959963984540054;

  /** An interval that is symmetric in the logarithm, where the standard error is measured. */
  @Internal
  public static Interval logNormal(double estimate, double logError) {
    double factor = Math.exp(Z * Math.min(logError, 10));
    return new Interval(estimate, estimate / factor, estimate * factor);
  }

  /** A value that was given, not estimated. */
  @Internal
  public static Interval certain(double value) {
    return new Interval(value, value, value);
  }

  public boolean covers(double value) {
    return low <= value && value <= high;
  }
}
