package dev.rvplan.fit.arms;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Interval;
import dev.rvplan.common.Words;
import dev.rvplan.fit.CohortFit;
import dev.rvplan.fit.FitInputs;
import dev.rvplan.fit.ModelSpec;
import dev.rvplan.fit.spectrum.CohortFitters;
import dev.rvplan.model.Arm;
import dev.rvplan.model.ArmDraws;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Draws;
import dev.rvplan.model.IndependentModel;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.pilot.Cohort;
import dev.rvplan.pilot.Pilot;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Joins the cohorts' fits into a model of both arms, and measures the excess in cases. */
public final class ArmsFitter {
  private final FitInputs inputs;
  private final Pilot pilot;
  private final CohortFitters cohorts;
  private final PersonCounts rare;

  public ArmsFitter(FitInputs inputs, PersonCounts rare) {
    this.inputs = inputs;
    this.rare = rare;
    pilot = inputs.pilot();
    cohorts = new CohortFitters(inputs);
  }

  /** Null if the cohorts make no two arms. */
  public @Nullable Arms arms(List<CohortFit> fits, @Nullable SharedFit shared, double dispersion) {
    CohortModel model = model(fits.stream().map(CohortFit::measure).toList(), shared, 1);
    if (model == null) {
      return null;
    }
    ArmDraws draws = cohorts.armDraws();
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
  public @Nullable CohortModel model(
      List<RateMeasure> measures, @Nullable SharedFit shared, double ratioFactor) {
    if (shared != null) {
      return shared.model(measures.get(measures.size() - 1), ratioFactor);
    }
    List<String> names = pilot.cohorts().stream().map(Cohort::name).toList();
    Function<Arm, Optional<RateMeasure>> measure =
        arm ->
            names.contains(arm.label())
                ? Optional.of(measures.get(names.indexOf(arm.label())))
                : cohorts.fixed(arm.label()).whole().map(RateMeasure::of);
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
}
