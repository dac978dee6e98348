package dev.rvplan.numerics;

import dev.rvplan.common.Interval;
import java.util.Arrays;

/** Intervals from resampled copies of an estimate. */
public final class BootstrapIntervals {
  private BootstrapIntervals() {}

  /** The root mean square distance of the copies from the estimate, which counts their bias too. */
  public static double around(double estimate, double[] copies) {
    return Math.sqrt(
        Arrays.stream(copies).map(x -> (x - estimate) * (x - estimate)).average().orElse(0));
  }

  /** The same for logarithms: the relative error of a positive estimate. */
  public static double relative(double estimate, double[] copies) {
    return around(
        safeLog(estimate), Arrays.stream(copies).map(BootstrapIntervals::safeLog).toArray());
  }

  /** The middle 95% of the copies, widened if need be to hold the estimate. */
  public static Interval percentiles(double estimate, double[] copies) {
    if (copies.length == 0) {
      return Interval.certain(estimate);
    }
    double[] sorted = Arrays.stream(copies).sorted().toArray();
    return new Interval(
        estimate,
        Math.min(estimate, quantile(sorted, 0.025)),
        Math.max(estimate, quantile(sorted, 0.975)));
  }

  /** Each value stands for the middle of its own share of the distribution. */
  public static double quantile(double[] sorted, double probability) {
    double at = Math.max(0, Math.min(sorted.length - 1, probability * sorted.length - 0.5));
    int below = (int) at;
    return sorted[below]
        + (at - below) * (sorted[Math.min(below + 1, sorted.length - 1)] - sorted[below]);
  }

  private static double safeLog(double value) {
    return Math.log(Math.max(value, Double.MIN_NORMAL));
  }
}
