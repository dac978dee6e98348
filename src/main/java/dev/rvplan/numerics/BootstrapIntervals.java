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
    double[] ends = Special.quantiles(copies, 0.025, 0.975);
    return new Interval(estimate, Math.min(estimate, ends[0]), Math.max(estimate, ends[1]));
  }

  private static double safeLog(double value) {
    return Math.log(Math.max(value, Double.MIN_NORMAL));
  }
}
