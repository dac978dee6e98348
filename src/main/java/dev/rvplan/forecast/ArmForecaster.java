package dev.rvplan.forecast;

import dev.rvplan.calling.Protocol;
import dev.rvplan.common.Interval;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.arms.Arms;
import dev.rvplan.fit.spectrum.Extrapolation;
import dev.rvplan.model.Arm;
import dev.rvplan.model.ArmDraws;
import dev.rvplan.model.Draws;
import dev.rvplan.model.HierarchicalModel;
import dev.rvplan.model.IndependentModel;
import dev.rvplan.model.JointSpectrum;
import dev.rvplan.numerics.BootstrapIntervals;
import dev.rvplan.pilot.Cohort;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Forecasts cases and controls from the model of both. */
final class ArmForecaster {
  private final Fit fit;
  private final Arms arms;
  private final Protocol protocol;
  private final Map<Map.Entry<ArmDraws, Integer>, Spectra> known = new HashMap<>();

  /** The estimate's spectrum, and then each resampled copy's. */
  private record Spectra(JointSpectrum estimate, List<JointSpectrum> copies) {}

  ArmForecaster(Fit fit, Protocol protocol) {
    this.fit = fit;
    this.protocol = fit.adapt(protocol);
    arms = fit.requireArms();
  }

  /** One arm's chromosomes; a depth of 0 stands for complete calls. */
  Draws draws(int people, double depth) {
    return protocol.draws(
        (long) people * protocol.ploidy(),
        depth == 0 ? 1 : protocol.calling().callProbability(depth));
  }

  private Spectra spectra(ArmDraws followUp, ArmDraws pilot, int mostCopies, int everyNth) {
    return new Spectra(
        arms.model().expected(followUp, pilot, mostCopies),
        IntStream.range(0, arms.copies().size())
            .filter(i -> i % everyNth == (everyNth - 1) / 2)
            .mapToObj(i -> arms.copies().get(i).expected(followUp, pilot, mostCopies))
            .toList());
  }

  private Spectra atDesign(ArmDraws followUp, int mostCopies) {
    return known.computeIfAbsent(
        Map.entry(followUp, mostCopies), key -> spectra(followUp, arms.pilot(), mostCopies, 1));
  }

  private Interval count(
      Spectra spectra, ArmDraws followUp, ToDoubleFunction<JointSpectrum> count) {
    return Extrapolation.interval(
        count.applyAsDouble(spectra.estimate()),
        spectra.copies().stream().mapToDouble(count).toArray(),
        fit.dispersion().overall(),
        spectra.copies().isEmpty()
            ? 0
            : Extrapolation.formError(
                arms.model().measures().get(0),
                Extrapolation.reach(fit.pilotRead(), followUp.read())));
  }

  private static double variants(JointSpectrum spectrum, Arm arm, int copies) {
    return copies == 0 ? spectrum.of(arm).variants() : spectrum.of(arm).ktons(copies);
  }

  List<CohortForecast> arms(ArmDraws followUp, int mostCopies) {
    Spectra spectra = atDesign(followUp, mostCopies);
    List<CohortForecast> forecasts = new ArrayList<>();
    for (Arm arm : Arm.values()) {
      List<Interval> counts =
          IntStream.rangeClosed(0, mostCopies)
              .mapToObj(k -> count(spectra, followUp, spectrum -> variants(spectrum, arm, k)))
              .toList();
      Interval again =
          arms.model() instanceof IndependentModel
              ? fit.cohort(arm.label())
                  .map(
                      own ->
                          new Sightings(own, followUp.of(arm))
                              .seenAgain(fit.dispersion().overall()))
                  .orElse(null)
              : null;
      forecasts.add(
          new CohortForecast(
              arm.label(),
              followUp.of(arm).count(),
              counts.get(0),
              counts.subList(1, counts.size()),
              again));
    }
    return forecasts;
  }

  /** Both arms together, with a variant that they share counted once. */
  CohortForecast pooled(ArmDraws followUp, int mostCopies, @Nullable Interval seenAgain) {
    Spectra spectra = atDesign(followUp, mostCopies);
    return new CohortForecast(
        Cohort.POOLED,
        followUp.count(),
        count(
            spectra,
            followUp,
            spectrum -> variants(spectrum, Arm.CONTROLS, 0) + spectrum.exclusive(Arm.CASES, 0)),
        IntStream.rangeClosed(1, mostCopies)
            .mapToObj(
                k ->
                    count(
                        spectra,
                        followUp,
                        spectrum ->
                            IntStream.rangeClosed(0, k)
                                .mapToDouble(i -> spectrum.at(i, k - i))
                                .sum()))
            .toList(),
        seenAgain);
  }

  /**
   * For all variants and then each k. Both arms get the controls' pilot, so that sizes play no
   * part.
   */
  List<Interval> ratios(Draws each, int mostCopies) {
    Spectra spectra = spectra(new ArmDraws(each, each), evenPilot(), mostCopies, 1);
    return IntStream.rangeClosed(0, mostCopies).mapToObj(k -> ratio(spectra, k)).toList();
  }

  private ArmDraws evenPilot() {
    return new ArmDraws(arms.pilot().controls(), arms.pilot().controls());
  }

  private static Interval ratio(Spectra spectra, int copies) {
    ToDoubleFunction<JointSpectrum> ratio =
        spectrum ->
            variants(spectrum, Arm.CASES, copies) / variants(spectrum, Arm.CONTROLS, copies);
    double estimate = ratio.applyAsDouble(spectra.estimate());
    return Interval.logNormal(
        estimate,
        BootstrapIntervals.relative(
            estimate, spectra.copies().stream().mapToDouble(ratio).toArray()));
  }

  /** Bands along a curve take every third resample. */
  List<GrowthPoint> growth(List<Integer> sizes, List<Double> depths, List<Integer> copies) {
    List<GrowthPoint> points = new ArrayList<>();
    List<Integer> kinds = Stream.concat(Stream.of(0), copies.stream()).toList();
    for (double depth : depths) {
      for (int people : sizes) {
        if (fit.phenotype().oneGroup()) {
          ArmDraws group = new ArmDraws(draws(people, depth), Draws.NONE);
          Spectra found = spectra(group, arms.pilot(), Collections.max(copies), 3);
          kinds.forEach(
              k ->
                  points.add(
                      new GrowthPoint(
                          Cohort.POOLED,
                          people,
                          depth,
                          k,
                          false,
                          count(found, group, spectrum -> variants(spectrum, Arm.CASES, k)))));
          continue;
        }
        ArmDraws followUp = new ArmDraws(draws(people, depth), draws(people, depth));
        Spectra spectra = spectra(followUp, arms.pilot(), Collections.max(copies), 3);
        Spectra even =
            evenPilot().equals(arms.pilot())
                ? spectra
                : spectra(followUp, evenPilot(), Collections.max(copies), 3);
        for (int k : kinds) {
          for (Arm arm : Arm.values()) {
            points.add(
                new GrowthPoint(
                    arm.label(),
                    people,
                    depth,
                    k,
                    false,
                    count(spectra, followUp, spectrum -> variants(spectrum, arm, k))));
            if (arms.model() instanceof HierarchicalModel) {
              points.add(
                  new GrowthPoint(
                      arm.label(),
                      people,
                      depth,
                      k,
                      true,
                      count(spectra, followUp, spectrum -> spectrum.exclusive(arm, k))));
            }
          }
          points.add(new GrowthPoint(GrowthPoint.RATIO, people, depth, k, false, ratio(even, k)));
        }
      }
    }
    return points;
  }
}
