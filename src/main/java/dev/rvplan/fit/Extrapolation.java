package dev.rvplan.fit;

import dev.rvplan.common.Interval;
import dev.rvplan.common.Tuning;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.model.Draws;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.numerics.BootstrapIntervals;
import java.util.function.ToDoubleFunction;

/** Intervals for counts in a follow-up that is larger than the pilot they are forecast from. */
public final class Extrapolation {

  private Extrapolation() {}

  /** The chromosomes read in pilot and follow-up, over those read in the pilot. */
  public static double reach(double pilotRead, double followUpRead) {
    return pilotRead > 0 ? 1 + followUpRead / pilotRead : 1;
  }

  /**
   * The 95% interval for the count that the follow-up will really find.
   *
   * @param copies the expected count under each resampled fit; none if the model was given
   * @param dispersion the variance of the count over its mean
   * @param reach as {@link #reach} gives it; 1 if the model was given
   */
  public static Interval interval(
      double expected, double[] copies, double dispersion, double reach) {
    if (expected < 1e-12) {
      return new Interval(expected, 0, expected);
    }
    double error =
        Math.hypot(
            BootstrapIntervals.relative(expected, copies), Tuning.MODEL_ERROR * Math.log(reach));
    Interval mean = Interval.logNormal(expected, error);
    // Counting noise is even on the scale of square roots, and adds to the rest in quadrature.
    double half = Interval.Z * Math.sqrt(dispersion) / 2;
    double down = expected - Math.pow(Math.max(0, Math.sqrt(expected) - half), 2);
    double up = Math.pow(Math.sqrt(expected) + half, 2) - expected;
    return new Interval(
        expected,
        Math.max(0, expected - Math.hypot(expected - mean.low(), down)),
        expected + Math.hypot(mean.high() - expected, up));
  }

  /** The interval for a count that is a function of the rate measure. */
  public static Interval of(
      CohortFit fit, Draws followUp, double dispersion, ToDoubleFunction<RateMeasure> count) {
    return interval(
        count.applyAsDouble(fit.measure()),
        fit.copies().stream().mapToDouble(count).toArray(),
        dispersion,
        fit.curve().isGiven() ? 1 : reach(fit.draws().read(), followUp.read()));
  }

  /** The new variants of a follow-up. */
  public static Interval newVariants(CohortFit fit, Draws followUp, double dispersion) {
    return of(
        fit,
        followUp,
        dispersion,
        measure -> measure.expected(followUp, fit.draws(), 1).variants());
  }

  public static Warning beyondReach(double reach) {
    return new Warning(
        "beyond-validated-reach",
        "The follow-up and pilot together are "
            + Words.rough(reach)
            + " times the pilot. Forecasts were tested on real genomes up to "
            + Words.rough(Tuning.VALIDATED_REACH)
            + " times, so the true error may be larger than the intervals show. A larger pilot or"
            + " reference would help.");
  }
}
