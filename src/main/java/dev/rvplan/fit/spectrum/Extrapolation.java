package dev.rvplan.fit.spectrum;

import dev.rvplan.common.Interval;
import dev.rvplan.common.Tuning;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.fit.CohortFit;
import dev.rvplan.model.Draws;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.numerics.BootstrapIntervals;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Intervals for counts in a follow-up that is larger than the pilot they are forecast from. */
public final class Extrapolation {

  private Extrapolation() {}

  /** The chromosomes read in pilot and follow-up, over those read in the pilot. */
  public static double reach(double pilotRead, double followUpRead) {
    return pilotRead > 0 ? 1 + followUpRead / pilotRead : 1;
  }

  /** The relative error that a measure's refits cannot show, at a reach. */
  public static double formError(RateMeasure measure, double reach) {
    return measure.isPowerLaw() ? Tuning.ONE_PROCESS_ERROR * Math.log(reach) : 0;
  }

  /**
   * The 95% interval for the count that the follow-up will really find.
   *
   * @param copies the expected count under each resampled fit; none if the model was given
   * @param dispersion the variance of the count over its mean
   * @param formError as {@link #formError} gives it; 0 if the model was given
   */
  public static Interval interval(
      double expected, double[] copies, double dispersion, double formError) {
    if (expected < 1e-12) {
      return new Interval(expected, 0, expected);
    }
    double error = Math.hypot(BootstrapIntervals.relative(expected, copies), formError);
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
        fit.curve().isGiven()
            ? 0
            : formError(fit.measure(), reach(fit.draws().read(), followUp.read())));
  }

  /** The new variants of a follow-up. */
  public static Interval newVariants(CohortFit fit, Draws followUp, double dispersion) {
    return of(
        fit,
        followUp,
        dispersion,
        measure -> measure.expected(followUp, fit.draws(), 1).variants());
  }

  /** The warning that is due if any of these fits is taken further than it was tested. */
  public static Optional<Warning> beyondReach(Stream<SpectrumFit> fits, double reach) {
    return fits.filter(fit -> reach > fit.validatedReach())
        .min(Comparator.comparingDouble(SpectrumFit::validatedReach))
        .map(
            fit ->
                new Warning(
                    "beyond-validated-reach",
                    "The follow-up and pilot together are "
                        + Words.rough(reach)
                        + " times the pilot. Forecasts "
                        + (fit.family() == SpectrumFit.Family.REFERENCE ? "with" : "without")
                        + " a prior from a large sample were tested up to "
                        + Words.rough(fit.validatedReach())
                        + " times, so the true error may be larger than the intervals show. A"
                        + " larger pilot or reference spectrum would help."));
  }
}
