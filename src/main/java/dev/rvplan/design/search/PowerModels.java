package dev.rvplan.design.search;

import dev.rvplan.design.question.Question;
import dev.rvplan.fit.Fit;
import dev.rvplan.model.Design;
import dev.rvplan.model.Effect;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.simulate.Scenario;
import java.util.List;

/**
 * The power models of a plan.
 *
 * @param copies one for each resample
 * @param plugIn the power under the fit's estimate
 * @param objective what designs are compared by: that, or its mean over the resamples
 */
public record PowerModels(
    PowerModel estimate, List<PowerModel> copies, Objective plugIn, Objective objective) {
  /** Those of a fit, under a test at the level that each gene and mask must reach. */
  public static PowerModels of(Fit fit, Question question, AssociationTest test, Design near) {
    PowerModel estimate = question.model(fit, test, near, GeneSample.MOST_DRAWS);
    List<PowerModel> copies = estimate.copies(question.testing().copies(fit));
    Objective plugIn = new Objective(test, List.of(estimate));
    return new PowerModels(
        estimate,
        copies,
        plugIn,
        question.assurance() && !copies.isEmpty() ? new Objective(test, copies) : plugIn);
  }

  public boolean averages() {
    return !objective.equals(plugIn);
  }

  /** With curves that pass through a design's reported power. */
  public PowerModels anchoredAt(Design design, List<Scenario> resampled) {
    if (averages()) {
      return this;
    }
    PowerModel anchored = estimate.anchoredAt(design);
    Objective own = plugIn.anchored(anchored);
    return new PowerModels(anchored, anchored.copies(resampled), own, own);
  }

  /** The same, as exactly as a curve needs. */
  public PowerModels brief() {
    return new PowerModels(estimate, copies, plugIn, objective.brief());
  }

  public Objective under(Effect effect) {
    return objective.under(estimate.with(effect));
  }
}
