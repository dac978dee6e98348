package dev.rvplan.forecast;

import dev.rvplan.common.Interval;
import dev.rvplan.fit.spectrum.Extrapolation;
import dev.rvplan.fit.spectrum.MixtureFit;
import dev.rvplan.model.Draws;
import dev.rvplan.model.ExpectedSpectrum;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.pilot.Cohort;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Forecasts what a mix of ancestries finds that the whole pilot lacks. */
final class MixForecaster {
  private final MixtureFit mixture;
  private final Draws followUp;
  private final Draws known;
  private final double dispersion;

  /**
   * Sets up the forecast for the fit's mix.
   *
   * @param known the pilot's cases, which the fit's measures do not allow for
   */
  MixForecaster(MixtureFit mixture, Draws followUp, Draws known, double dispersion) {
    this.mixture = mixture;
    this.followUp = followUp;
    this.known = known;
    this.dispersion = dispersion;
  }

  /** All new variants, and then the new k-tons. */
  private List<Interval> counts(IntFunction<RateMeasure> measures, int mostCopies) {
    RateMeasure measure = measures.apply(MixtureFit.ESTIMATE);
    ExpectedSpectrum estimate = measure.expected(followUp, known, Math.max(1, mostCopies));
    List<ExpectedSpectrum> copies =
        IntStream.range(0, mixture.copies().size())
            .mapToObj(
                copy -> measures.apply(copy).expected(followUp, known, Math.max(1, mostCopies)))
            .toList();
    return IntStream.rangeClosed(0, mostCopies)
        .<ToDoubleFunction<ExpectedSpectrum>>mapToObj(
            k -> k == 0 ? ExpectedSpectrum::variants : each -> each.ktons(k))
        .map(
            count ->
                Extrapolation.interval(
                    count.applyAsDouble(estimate),
                    copies.stream().mapToDouble(count).toArray(),
                    dispersion,
                    Extrapolation.formError(
                        measure, Extrapolation.reach(mixture.read(), followUp.read()))))
        .toList();
  }

  /** Everyone together, with a variant that ancestries share counted once. */
  CohortForecast pooled(int mostCopies) {
    List<Interval> counts = counts(copy -> mixture.measure(copy, true), mostCopies);
    return new CohortForecast(
        Cohort.POOLED, followUp.count(), counts.get(0), counts.subList(1, counts.size()), null);
  }

  /**
   * Each ancestry's people by themselves, so that a variant that two of them find counts in both.
   */
  Map<String, Interval> byAncestry() {
    Map<String, Interval> found = new TreeMap<>();
    for (int ancestry = 0; ancestry < mixture.size(); ancestry++) {
      String name = mixture.names().get(ancestry);
      MixtureFit alone = mixture.forMix(Map.of(name, 1));
      Draws own = followUp.withCount(Math.round(mixture.shares().get(ancestry) * followUp.count()));
      found.put(
          name,
          own.count() == 0
              ? Interval.certain(0)
              : new MixForecaster(alone, own, known, dispersion)
                  .counts(copy -> alone.measure(copy, true), 0)
                  .get(0));
    }
    return found;
  }
}
