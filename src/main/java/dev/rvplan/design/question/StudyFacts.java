package dev.rvplan.design.question;

import dev.rvplan.fit.Fit;
import dev.rvplan.fit.FitInputs;
import dev.rvplan.fit.ModelSpec;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Effect;
import dev.rvplan.model.FrequencyLaw;
import dev.rvplan.model.HierarchicalModel;
import dev.rvplan.model.IndependentModel;
import dev.rvplan.model.Phenotype;
import org.jspecify.annotations.Nullable;

/**
 * What a test's requirements are checked against: as a study file states it, or as a fit has it.
 *
 * @param independent whether the arms share no variants
 * @param drifts whether b is finite in either arm
 * @param effect the assumed effect, if there is one
 * @param hasAncestries whether the pilot's people have those
 * @param stages the completed stages
 * @param hasEvidence whether effects are learned from earlier results
 */
public record StudyFacts(
    boolean independent,
    boolean drifts,
    @Nullable Effect effect,
    boolean hasPilot,
    boolean hasRegions,
    boolean hasAncestries,
    int stages,
    boolean hasEvidence) {
  static StudyFacts of(Fit fit, @Nullable Effect asked) {
    CohortModel model = fit.requireArms().model();
    FitInputs inputs = fit.inputs();
    return new StudyFacts(
        model instanceof IndependentModel,
        model instanceof HierarchicalModel shared && shared.drifts(FrequencyLaw.NO_DRIFT),
        inputs != null && inputs.spec() instanceof ModelSpec.Assumed assumed
            ? assumed.effect()
            : asked,
        !fit.cohorts().isEmpty(),
        fit.hasRegions(),
        fit.mixture().isPresent(),
        fit.stages().size(),
        fit.learnedEffects().isPresent());
  }

  /** Whether the trait is measured, and not diagnosed. */
  public boolean measured() {
    return effect != null && effect.phenotype().measured();
  }

  /** How the effect acts, and how its size is given. */
  public Phenotype phenotype() {
    return effect == null ? Phenotype.DISEASE : effect.phenotype();
  }

  /** The share of the causal alleles that protect. */
  public double protective() {
    return effect == null
        ? 0
        : effect.oddsRatio() < 1 ? 1 - effect.protectiveFraction() : effect.protectiveFraction();
  }
}
