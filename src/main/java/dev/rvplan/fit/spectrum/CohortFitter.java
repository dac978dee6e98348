package dev.rvplan.fit.spectrum;

import static java.util.Objects.requireNonNull;

import dev.rvplan.calling.FalseCalls;
import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.fit.Bootstrap;
import dev.rvplan.fit.CohortFit;
import dev.rvplan.fit.FitInputs;
import dev.rvplan.fit.FixedParameters;
import dev.rvplan.fit.arms.PersonCounts;
import dev.rvplan.model.Draws;
import dev.rvplan.model.Drift;
import dev.rvplan.model.FrequencyLaw;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.numerics.Variates;
import dev.rvplan.pilot.AlleleCountBins;
import dev.rvplan.pilot.Cohort;
import dev.rvplan.pilot.Spectrum;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Fits one cohort's spectrum, refits it to resamples, and tests it on a subsample of itself. */
public final class CohortFitter {
  private static final int BACKTEST_COPIES = 12;
  private static final int LEAST_BACKTEST_DRAWS = 20;

  private final Cohort cohort;
  private final Draws draws;
  private final FixedParameters fixed;
  private final FitInputs inputs;
  private final int ploidy;
  private final FalseCalls falseCalls;
  private final SpectrumFitter fitter;
  private final List<Cohort> parts;
  private @Nullable Bootstrap bootstrap;
  private @Nullable MixtureFitter mixture;

  /**
   * Sets up the fit to a cohort that pools one or more parts, each with its own frequency law.
   *
   * @param parts the cohorts whose people it holds
   */
  CohortFitter(
      Cohort cohort,
      List<Cohort> parts,
      List<Draws> partDraws,
      List<FrequencyLaw> laws,
      FixedParameters fixed,
      FitInputs inputs,
      int ploidy,
      FalseCalls falseCalls) {
    Spectrum spectrum = cohort.spectrum();
    if (fixed.whole().isEmpty() && (spectrum.variants() < 1 || spectrum.draws() < 2)) {
      throw new BadInputException(
          "cohort "
              + Words.quote(cohort.name())
              + " has "
              + Words.count(spectrum.variants())
              + " variants in "
              + spectrum.draws()
              + " chromosomes, so nothing can be fitted; check the filters, the sample sheet and"
              + " the regions' genome build, or give its parameters under model");
    }
    this.cohort = cohort;
    this.parts = parts;
    this.fixed = fixed;
    this.inputs = inputs;
    this.ploidy = ploidy;
    this.falseCalls = falseCalls;
    draws =
        new Draws(
            spectrum.draws(),
            Math.min(1, partDraws.stream().mapToDouble(Draws::read).sum() / spectrum.draws()),
            partDraws.get(0).lostTogether());
    Double concentration = fixed.concentration();
    SpectrumKernel kernel =
        new SpectrumKernel(
            partDraws,
            laws,
            spectrum.mostCopies(),
            falseCalls,
            ploidy,
            concentration == null ? 0 : concentration);
    fitter =
        new SpectrumFitter(
            kernel,
            spectrum,
            draws.read(),
            fixed,
            inputs.prior(),
            new PersonCounts(parts, 0, 0).outlyingAlleles());
  }

  static CohortFitter of(
      Cohort cohort,
      Draws draws,
      FixedParameters fixed,
      FitInputs inputs,
      int ploidy,
      FalseCalls falseCalls) {
    return new CohortFitter(
        cohort,
        List.of(cohort),
        List.of(draws),
        List.of(Drift.NONE),
        fixed,
        inputs,
        ploidy,
        falseCalls);
  }

  /** Only the measure that forecasts would use. */
  SpectrumFit curve() {
    return usesPaper() ? fitter.paper() : fitter.forecaster();
  }

  private boolean usesPaper() {
    return inputs.prior().use() == SpectrumPrior.Use.SINGLE_PROCESS
        || !fixed.equals(FixedParameters.NONE);
  }

  public CohortFit fit() {
    SpectrumFit paper = fitter.paper();
    SpectrumFit curve = usesPaper() ? paper : fitter.forecaster();
    double[] observed = fitter.counts();
    double[] fitted = fitter.expected(curve.measure());
    double[] byPaper = fitter.expected(paper.measure());
    List<ClassCount> classes =
        IntStream.range(0, fitter.rareClasses())
            .mapToObj(
                i ->
                    new ClassCount(
                        AlleleCountBins.least(i),
                        AlleleCountBins.most(i),
                        observed[i],
                        fitted[i],
                        byPaper[i]))
            .toList();
    CohortFit fit =
        new CohortFit(
            cohort.spectrum(),
            cohort.sizeAt(ploidy),
            draws,
            curve,
            usesPaper() ? PriorChoice.NOT_WEIGHED : fitter.choice(),
            paper,
            fitter.boundary(paper.measure().components().get(0)),
            classes,
            null,
            List.of(),
            List.of(),
            null);
    return cohort.sharing() == null ? fit : fit.with(mixture(fit).fit());
  }

  private MixtureFitter mixture(CohortFit fit) {
    if (mixture == null) {
      mixture = new MixtureFitter(requireNonNull(cohort.sharing()), fit, inputs, falseCalls);
    }
    return mixture;
  }

  private Bootstrap bootstrap() {
    if (bootstrap == null) {
      bootstrap = new Bootstrap(cohort, parts);
    }
    return bootstrap;
  }

  /** The forecasting measure, the paper's, and each ancestry's view, fitted to one resample. */
  public List<RateMeasure> refit(CohortFit fit, Variates random) {
    double[] counts = bootstrap().draw(fitter, fit.curve(), random);
    RateMeasure paper = fitter.refit(fit.paper(), counts, random, random);
    List<RateMeasure> measures =
        new ArrayList<>(
            List.of(
                usesPaper() ? paper : fitter.refit(fit.curve(), counts, random, random), paper));
    if (fit.mixture() != null) {
      measures.addAll(mixture(fit).refit(fit.mixture(), random));
    }
    return measures;
  }

  /** One fit alone, to a resample and with its prior's centre moved by a stream of its own. */
  RateMeasure refit(SpectrumFit curve, Variates random, Variates moves) {
    return fitter.refit(curve, bootstrap().draw(fitter, curve, random), random, moves);
  }

  /** A fit to a bare spectrum, with enough resamples for a rough interval. */
  public CohortFit fitAlone(Spectrum spectrum, Draws itsDraws, long stream) {
    CohortFitter alone = of(Cohort.of(spectrum), itsDraws, fixed, inputs, ploidy, falseCalls);
    CohortFit fit = alone.fit();

    List<RateMeasure> copies = new ArrayList<>();
    for (int i = 0; i < Math.min(BACKTEST_COPIES, inputs.replicates()); i++) {
      Variates random = new Variates(inputs.seed(), stream + i);
      copies.add(alone.refit(fit.curve(), random, random));
    }
    return fit.with(null, copies, List.of());
  }

  /** Fits a fifth of the chromosomes, or more of a small pilot, and forecasts the others. */
  public @Nullable Backtest backtest(double dispersion) {
    Spectrum spectrum = cohort.spectrum();
    int fewer = Math.max(LEAST_BACKTEST_DRAWS, spectrum.draws() / 5 / ploidy * ploidy);
    if (fixed.whole().isPresent()
        || 2 * fewer > spectrum.draws()
        || falseCalls.perPerson() > 0.01 * spectrum.ktons(1) * ploidy / spectrum.draws()) {
      return null;
    }
    Spectrum subsample = spectrum.project(fewer);
    double observed = spectrum.variants() - subsample.variants();
    if (subsample.variants() < 10 || observed < 10) {
      return null;
    }
    Draws further = draws.withCount(spectrum.draws() - fewer);
    return new Backtest(
        fewer,
        further.count(),
        Extrapolation.newVariants(
            fitAlone(subsample, draws.withCount(fewer), -1000), further, dispersion),
        observed);
  }
}
