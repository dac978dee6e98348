package dev.rvplan.fit;

import dev.rvplan.fit.arms.FixedDrift;
import dev.rvplan.model.Arm;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Effect;
import dev.rvplan.model.HierarchicalModel;
import dev.rvplan.model.RateMeasure;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** Which model to fit, and what of it is already known. */
public sealed interface ModelSpec extends Serializable {
  /** The model, if it needs no pilot. */
  Optional<CohortModel> given();

  /** Whether a pilot with these cohorts has all that is left to fit. */
  default boolean isServedBy(List<String> cohorts) {
    boolean cases = cohorts.contains(Arm.CASES.label());
    boolean controls = cohorts.contains(Arm.CONTROLS.label()) || (cohorts.size() == 1 && !cases);
    if (this instanceof Independent own) {
      return (cases || own.cases().whole().isPresent())
          && (controls || own.controls().whole().isPresent());
    }
    return given().isPresent() || (controls && (cases || this instanceof Assumed));
  }

  /**
   * Each cohort is fitted by itself. Cohorts named cases and controls make a model of both arms.
   */
  record Independent(FixedParameters cases, FixedParameters controls) implements ModelSpec {
    @Override
    public Optional<CohortModel> given() {
      return cases
          .whole()
          .flatMap(
              inCases ->
                  controls.whole().map(inControls -> CohortModel.independent(inCases, inControls)));
    }
  }

  /** The arms share a base measure, fitted from their joint spectrum. */
  record Hierarchical(FixedParameters base, FixedDrift cases, FixedDrift controls)
      implements ModelSpec {
    @Override
    public Optional<CohortModel> given() {
      return base.whole()
          .flatMap(
              process ->
                  cases
                      .whole()
                      .flatMap(
                          inCases ->
                              controls
                                  .whole()
                                  .map(
                                      inControls ->
                                          HierarchicalModel.of(
                                              RateMeasure.of(process), inCases, inControls))));
    }
  }

  /** The population is fitted from the controls, and the cases follow from an assumed effect. */
  record Assumed(FixedParameters population, Effect effect) implements ModelSpec {
    @Override
    public Optional<CohortModel> given() {
      return population.whole().map(process -> effect.on(RateMeasure.of(process)));
    }
  }
}
