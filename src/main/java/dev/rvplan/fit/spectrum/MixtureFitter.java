package dev.rvplan.fit.spectrum;

import dev.rvplan.calling.FalseCalls;
import dev.rvplan.fit.CohortFit;
import dev.rvplan.fit.FitInputs;
import dev.rvplan.fit.FixedParameters;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.numerics.Variates;
import dev.rvplan.pilot.Cohort;
import dev.rvplan.pilot.Sharing;
import dev.rvplan.pilot.Spectrum;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Fits each ancestry's view of a pilot, as {@link MixtureFit} describes it. */
final class MixtureFitter {
  /**
   * Two ancestries are taken to share variants as the whole pilot does, by one doubleton's worth.
   */
  private static final double PRIOR_PAIRS = 0.5;

  private final Sharing sharing;
  private final CohortFit whole;
  private final List<Double> likeness;

  /** Null for an ancestry that holds too little to fit. */
  private final List<@Nullable CohortFitter> fitters = new ArrayList<>();

  /** The views borrow from a reference if the whole cohort's fit did. */
  MixtureFitter(Sharing sharing, CohortFit whole, FitInputs inputs, FalseCalls falseCalls) {
    this.sharing = sharing;
    this.whole = whole;
    likeness = likeness(sharing);
    SpectrumPrior prior = inputs.prior();
    FitInputs alike =
        prior.use() != SpectrumPrior.Use.BY_EVIDENCE
            ? inputs
            : inputs.with(
                prior.used(
                    whole.priorChoice().used()
                        ? SpectrumPrior.Use.ALWAYS
                        : SpectrumPrior.Use.NEVER));
    for (Spectrum held : sharing.held()) {
      int draws = Math.max(2, (int) Math.round(effectiveDraws(fitters.size())));
      Spectrum view =
          new Spectrum(
              held.cohort(),
              draws,
              held.ktons().headMap(draws),
              Math.min(draws - 1, held.mostCopies()));
      fitters.add(
          view.variants() < 1
              ? null
              : CohortFitter.of(
                  Cohort.of(view),
                  whole.draws().withCount(draws),
                  FixedParameters.NONE,
                  alike,
                  inputs.calling().ploidy(),
                  new FalseCalls(
                      falseCalls.sites() * ownShare(fitters.size()), falseCalls.rate())));
    }
  }

  private static List<Double> likeness(Sharing sharing) {
    List<Integer> draws = sharing.draws();
    int size = draws.size();
    double all = draws.stream().mapToInt(Integer::intValue).sum();
    double priorDraws =
        PRIOR_PAIRS
            * all
            * all
            / (sharing.pairs().stream().mapToDouble(Double::doubleValue).sum() + PRIOR_PAIRS);
    ToDoubleBiFunction<Integer, Integer> rate =
        (first, second) ->
            (sharing.pairs().get(first * size + second) + PRIOR_PAIRS)
                / ((double) draws.get(first) * (draws.get(second) - (first.equals(second) ? 1 : 0))
                    + priorDraws);
    return IntStream.range(0, size * size)
        .mapToObj(
            cell ->
                Math.min(
                    1,
                    rate.applyAsDouble(cell / size, cell % size)
                        / rate.applyAsDouble(cell / size, cell / size)))
        .toList();
  }

  private double effectiveDraws(int ancestry) {
    return MixtureFit.seenBy(likeness, sharing.names().size(), ancestry, sharing.draws());
  }

  private double ownShare(int ancestry) {
    return Math.max(1, sharing.draws().get(ancestry)) / Math.max(1, effectiveDraws(ancestry));
  }

  /** The fit, for a follow-up with the pilot's own mix. */
  MixtureFit fit() {
    List<SpectrumFit> views = new ArrayList<>();
    for (CohortFitter fitter : fitters) {
      views.add(
          fitter == null
              ? SpectrumFit.given(whole.measure().scaled(ownShare(views.size())))
              : fitter.curve());
    }
    double all = sharing.draws().stream().mapToInt(Integer::intValue).sum();
    return new MixtureFit(
        sharing.names(),
        Stream.concat(sharing.draws().stream(), sharing.caseDraws().stream()).toList(),
        whole.draws().callProbability(),
        likeness,
        whole.measure(),
        views,
        List.of(),
        sharing.draws().stream().map(draws -> draws / all).toList());
  }

  /**
   * Each view fitted to one resample. All move the prior's centre alike, since what a pilot cannot
   * see of one ancestry it cannot see of any.
   */
  List<RateMeasure> refit(MixtureFit estimate, Variates random) {
    int seed = random.below(Integer.MAX_VALUE);
    List<RateMeasure> measures = new ArrayList<>();
    for (CohortFitter fitter : fitters) {
      SpectrumFit view = estimate.views().get(measures.size());
      measures.add(
          fitter == null ? view.measure() : fitter.refit(view, random, new Variates(seed, 0)));
    }
    return measures;
  }
}
