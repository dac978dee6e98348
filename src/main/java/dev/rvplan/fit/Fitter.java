package dev.rvplan.fit;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Interval;
import dev.rvplan.common.Tuning;
import dev.rvplan.common.Words;
import dev.rvplan.model.Arm;
import dev.rvplan.model.ArmDraws;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Dispersion;
import dev.rvplan.model.Draws;
import dev.rvplan.model.Drift;
import dev.rvplan.model.FrequencyLaw;
import dev.rvplan.model.HierarchicalModel;
import dev.rvplan.model.IndependentModel;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.model.VariantClass;
import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.Variates;
import dev.rvplan.pilot.Cohort;
import dev.rvplan.pilot.Pilot;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fits a pilot: first the estimate, and then, in any order and on any worker, its resampled copies.
 */
public final class Fitter {

  private final Pilot pilot;
  private final FitInputs inputs;
  private final PilotCalling calling;
  private final int ploidy;
  private final PersonCounts rare;

  public Fitter(Pilot pilot, FitSettings settings) {
    this(FitInputs.of(pilot, settings));
  }

  public Fitter(FitInputs inputs) {
    this.inputs = inputs;
    pilot = inputs.pilot();
    calling = inputs.calling();
    ploidy = calling.ploidy();
    rare = PersonCounts.of(pilot.cohorts(), inputs.rarity());
  }

  /** The estimate and all its copies, on this thread. */
  public Fit fitAll() {
    return inputs.fitAll(true);
  }

  /** The estimate and its copies, without genes. */
  public Fit resampled() {
    Fit estimate = estimate();
    return estimate.with(replicates(estimate, 0, inputs.replicates()));
  }

  /** The estimate alone, without genes. */
  public Fit estimate() {
    if (pilot.cohorts().isEmpty()) {
      CohortModel model =
          inputs
              .spec()
              .given()
              .or(this::builtIn)
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "the pilot has no cohorts to fit the model from; give one, or all"
                              + " parameters"));
      return Fit.given(Arms.given(model).assuming(inputs.spec()), ploidy, pilot.records())
          .withGenes(GeneFit.NONE, pilot.warnings());
    }
    List<CohortFitter> fitters = ownFitters();
    List<CohortFit> fits = new ArrayList<>(fitters.stream().map(CohortFitter::fit).toList());
    SharedFit shared = null;
    if (inputs.spec() instanceof ModelSpec.Hierarchical spec && spec.given().isEmpty()) {
      shared = fitShared(spec);
      fitters.add(pooledFitter(spec, shared));
      fits.add(fitters.get(fitters.size() - 1).fit());
    }
    Dispersion dispersion =
        rare.measurable()
            ? rare.dispersion(people -> people)
            : fits.stream().allMatch(fit -> fit.curve().isGiven())
                ? Dispersion.NONE
                : Dispersion.usualAt(allelesPerPerson());
    Arms arms =
        arms(
            fits,
            shared,
            rare.measurable()
                ? Math.max(rare.varianceOverMean(), Tuning.LEAST_DISPERSION)
                : dispersion.overall());
    if (arms != null || fits.size() == 1) {
      int main = fits.size() - 1;
      fits.set(
          main,
          fits.get(main)
              .with(fitters.get(main).backtest(dispersion.overall()), List.of(), List.of()));
    }

    List<StageScore> stages =
        StageScorer.score(
            pilot, calling, fitters.get(fitters.size() - 1), inputs.rarity(), dispersion.overall());
    return new Fit(
        fits,
        arms == null ? null : arms.assuming(inputs.spec()),
        ploidy,
        calling.coverage(),
        pilot.whole().depth(),
        dispersion,
        pilot.records(),
        GeneFit.NONE,
        stages,
        PilotChecks.run(pilot, fits, arms, ploidy),
        null);
  }

  /** With a reference in place of a pilot, the spectrum is that of the first mask's class. */
  private Optional<CohortModel> builtIn() {
    VariantClass kind =
        inputs.genes().masks().stream()
            .flatMap(mask -> Stream.ofNullable(mask.kind()))
            .findFirst()
            .orElse(VariantClass.LOF);
    return inputs.spec() instanceof ModelSpec.Assumed assumed && !inputs.genes().masks().isEmpty()
        ? Optional.of(assumed.effect().on(kind.spectrum()))
        : Optional.empty();
  }

  private double allelesPerPerson() {
    return pilot.cohorts().stream()
        .mapToDouble(
            cohort ->
                IntStream.rangeClosed(rare.leastCopies(), rare.mostCopies())
                        .mapToDouble(k -> k * cohort.spectrum().ktons(k))
                        .sum()
                    * ploidy
                    / cohort.spectrum().draws())
        .average()
        .orElseThrow();
  }

  private List<CohortFitter> ownFitters() {
    List<CohortFitter> fitters = new ArrayList<>();
    pilot
        .cohorts()
        .forEach(
            cohort ->
                fitters.add(
                    CohortFitter.of(
                        cohort,
                        calling.draws(cohort),
                        pins(cohort.name()),
                        inputs,
                        ploidy,
                        calling.falseCalls())));
    Cohort pooled = pilot.pooled();
    if (pooled != null && pooled.sharing() != null) {
      fitters.add(
          CohortFitter.of(
              pooled,
              calling.pooledDraws(0, 1),
              FixedParameters.NONE,
              inputs,
              ploidy,
              calling.falseCalls()));
    }
    return fitters;
  }

  private FixedParameters pins(String cohort) {
    boolean controls = cohort.equals(Arm.CONTROLS.label());
    if (inputs.spec() instanceof ModelSpec.Independent spec) {
      return controls
          ? spec.controls()
          : cohort.equals(Arm.CASES.label()) ? spec.cases() : FixedParameters.NONE;
    }
    return controls && inputs.spec() instanceof ModelSpec.Assumed spec
        ? spec.population()
        : FixedParameters.NONE;
  }

  private ArmDraws armDraws() {
    Function<Arm, Draws> draws =
        arm -> pilot.cohort(arm.label()).map(calling::draws).orElse(Draws.NONE);
    return new ArmDraws(draws.apply(Arm.CASES), draws.apply(Arm.CONTROLS));
  }

  private CohortFitter pooledFitter(ModelSpec.Hierarchical spec, @Nullable SharedFit shared) {
    Cohort pooled = pilot.pooled();
    if (pooled == null || pooled.sharing() != null) {
      throw new BadInputException(
          "the hierarchical model is fitted from genotypes of both arms, but the pilot has only "
              + (pilot.whole().size() == 0 ? "the spectra of " : "")
              + Words.list(pilot.cohorts().stream().map(Cohort::name).toList())
              + "; give pilot.samples with cases and controls, assume an effect, or set model.kind:"
              + " independent");
    }
    ArmDraws draws = armDraws();
    return new CohortFitter(
        pooled,
        pilot.cohorts(),
        List.of(draws.cases(), draws.controls()),
        shared == null
            ? List.of(Drift.NONE, Drift.NONE)
            : List.of(shared.cases(), shared.controls()),
        spec.base(),
        inputs,
        ploidy,
        calling.falseCalls());
  }

  /** Alternates between the base measure and the arms' laws until b stops moving. */
  private SharedFit fitShared(ModelSpec.Hierarchical spec) {
    RateMeasure base = pooledFitter(spec, null).curve().measure();
    SharedFitter fitter =
        new SharedFitter(pilot, spec, armDraws(), inputs.rarity(), calling.falseCalls(), ploidy);
    SharedFit shared = fitter.fit(base);
    for (int round = 0; round < 8 && shared.cases().b() < FrequencyLaw.NO_DRIFT; round++) {
      double before = shared.cases().b();
      shared = fitter.fit(pooledFitter(spec, shared).curve().measure());
      if (shared.cases().b() == before) {
        break;
      }
    }
    return shared;
  }

  private @Nullable Arms arms(List<CohortFit> fits, @Nullable SharedFit shared, double dispersion) {
    CohortModel model = model(fits.stream().map(CohortFit::measure).toList(), shared, 1);
    if (model == null) {
      return null;
    }
    ArmDraws draws = armDraws();
    if (draws.cases().count() == 0 || draws.controls().count() == 0) {
      Draws each = draws.cases().count() > 0 ? draws.cases() : draws.controls();
      Interval implied =
          each.count() == 0 ? null : Interval.certain(ExcessRatio.expected(model, each, rare));
      return Arms.of(model, draws, implied, false, false, null);
    }
    if (shared != null
        && inputs.spec() instanceof ModelSpec.Hierarchical spec
        && spec.cases().a() == null) {
      double error = ExcessRatio.logError(pilot, rare, dispersion);
      Draws each =
          draws.cases().read() < draws.controls().read() ? draws.cases() : draws.controls();
      return Arms.of(
          model,
          draws,
          Interval.logNormal(ExcessRatio.expected(model, each, rare), error),
          true,
          true,
          new SharedFit(
              shared.cases(),
              shared.controls(),
              Interval.logNormal(shared.ratio().estimate(), error),
              shared.precision(),
              shared.pinned()));
    }
    boolean independent = model instanceof IndependentModel;
    Interval excess =
        independent || pilot.pooled() == null
            ? ExcessRatio.projected(pilot, draws, rare, dispersion)
            : ExcessRatio.pooled(pilot, draws, rare, dispersion);
    return Arms.of(
        model, draws, excess, true, independent && inputs.spec().given().isEmpty(), shared);
  }

  /**
   * The model of both arms, if there is one.
   *
   * @param measures each cohort's measure, and last the shared base if there is one
   * @param ratioFactor what to multiply the cases' a by
   */
  private @Nullable CohortModel model(
      List<RateMeasure> measures, @Nullable SharedFit shared, double ratioFactor) {
    if (shared != null) {
      return HierarchicalModel.of(
          measures.get(measures.size() - 1),
          new Drift(shared.cases().a() * ratioFactor, shared.cases().b()),
          shared.controls());
    }
    List<String> names = pilot.cohorts().stream().map(Cohort::name).toList();
    Function<Arm, Optional<RateMeasure>> measure =
        arm ->
            names.contains(arm.label())
                ? Optional.of(measures.get(names.indexOf(arm.label())))
                : pins(arm.label()).whole().map(RateMeasure::of);
    if (inputs.spec() instanceof ModelSpec.Assumed spec) {
      return spec.effect()
          .on(
              measure
                  .apply(Arm.CONTROLS)
                  .orElseThrow(
                      () ->
                          new BadInputException(
                              "an effect is applied to the controls, but the pilot's cohorts are "
                                  + Words.list(names)
                                  + "; choose one with pilot.controls")));
    }
    if (inputs.spec() instanceof ModelSpec.Hierarchical) {
      return inputs.spec().given().orElseThrow();
    }
    return measure
        .apply(Arm.CASES)
        .flatMap(
            cases ->
                measure.apply(Arm.CONTROLS).map(controls -> new IndependentModel(cases, controls)))
        .orElse(null);
  }

  /** The copies with indexes from one up to another. */
  public List<BootstrapReplicate> replicates(Fit estimate, int from, int to) {
    if (estimate.cohorts().isEmpty() || from >= to) {
      return List.of();
    }
    Arms arms = estimate.arms();
    SharedFit shared = arms == null ? null : arms.shared();
    List<CohortFitter> fitters = ownFitters();
    if (shared != null && inputs.spec() instanceof ModelSpec.Hierarchical spec) {
      fitters.add(pooledFitter(spec, shared));
    }
    List<BootstrapReplicate> replicates = new ArrayList<>();
    for (int index = from; index < to; index++) {
      List<List<RateMeasure>> measures = new ArrayList<>();
      for (CohortFitter fitter : fitters) {
        CohortFit fit = estimate.cohorts().get(measures.size());
        // Seeded by role, so that a cohort's interval depends neither on its label nor on the
        // others.
        long role = List.of(Arm.CASES.label(), Fit.POOLED).indexOf(fit.cohort()) + 2L;
        measures.add(fitter.refit(fit, new Variates(inputs.seed() + 1_000_003 * role, index)));
      }
      // The ratio's error dominates that of power, so it takes evenly spaced quantiles, not draws.
      double z = Special.probit((index + 0.5) / inputs.replicates());
      double factor =
          shared == null
              ? 1
              : Math.pow(shared.ratio().high() / shared.ratio().estimate(), z / Interval.Z);
      Variates random = new Variates(inputs.seed(), index);
      CohortModel model =
          inputs.spec().given().isPresent()
              ? null
              : model(measures.stream().map(both -> both.get(0)).toList(), shared, factor);
      replicates.add(
          new BootstrapReplicate(index, measures, model, varied(estimate.dispersion(), random)));
    }
    return replicates;
  }

  /**
   * Resampling people cannot show the outliers that the pilot happened to lack, nor how the
   * dispersion will differ in a larger sample, so its excess over 1 gets a further error. An
   * assumed dispersion gets the spread that real pilots have around it.
   */
  private Dispersion varied(Dispersion estimate, Variates random) {
    Dispersion drawn = rare.measurable() ? rare.dispersion(random::gamma) : estimate;
    double factor =
        Math.exp(
            (estimate.assumed() ? Tuning.ASSUMED_DISPERSION_ERROR : Tuning.DISPERSION_ERROR)
                * random.normal());
    double local =
        (drawn.local() - 1) / Math.max(1e-9, drawn.overall() - 1)
            + Tuning.LINKED_SHARE_ERROR * random.normal();
    return new Dispersion(
        1 + factor * (drawn.overall() - 1),
        1 + factor * (drawn.overall() - 1) * Special.clamp(local, 0, 1),
        drawn.mean(),
        drawn.assumed());
  }
}
