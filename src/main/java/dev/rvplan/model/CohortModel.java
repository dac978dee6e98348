package dev.rvplan.model;

import dev.rvplan.common.Api;
import dev.rvplan.common.Internal;
import java.io.Serializable;
import java.util.List;

/** How variants are distributed among cases and controls. */
@Api
public sealed interface CohortModel extends Serializable
    permits IndependentModel, HierarchicalModel {
  /** Each arm has its own variants, and shares none with the other. */
  static CohortModel independent(BetaProcess cases, BetaProcess controls) {
    return new IndependentModel(RateMeasure.of(cases), RateMeasure.of(controls));
  }

  /** The arms share base frequencies θ₀, and each has θ ~ Beta(a θ₀, b (1−θ₀)). */
  static CohortModel hierarchical(
      BetaProcess base, double casesA, double casesB, double controlsA, double controlsB) {
    return HierarchicalModel.of(
        RateMeasure.of(base), new Drift(casesA, casesB), new Drift(controlsA, controlsB));
  }

  /** The variants that the follow-up calls and the pilot did not, up to so many copies an arm. */
  @Internal
  JointSpectrum expected(ArmDraws followUp, ArmDraws pilot, int mostCopies);

  /** The shared base, or else the controls' measure and the cases'. */
  @Internal
  List<RateMeasure> measures();

  /** The same model of a share of the variants. */
  @Internal
  CohortModel scaled(double share);

  /** The null hypothesis: the same model, with the cases given the controls' parameters. */
  @Internal
  CohortModel withoutEffect();
}
