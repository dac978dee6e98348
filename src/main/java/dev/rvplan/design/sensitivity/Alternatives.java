package dev.rvplan.design.sensitivity;

import dev.rvplan.common.Words;
import dev.rvplan.design.Cost;
import dev.rvplan.design.question.DesignSpace;
import dev.rvplan.design.question.Question;
import dev.rvplan.design.search.Objective;
import dev.rvplan.design.search.PowerModel;
import dev.rvplan.design.search.PowerModels;
import dev.rvplan.fit.arms.Arms;
import dev.rvplan.model.Design;
import dev.rvplan.model.Effect;
import dev.rvplan.numerics.Special;
import java.util.ArrayList;
import java.util.List;

/** Asks what the same money would buy if the effect or a price were different. */
final class Alternatives {
  private final Design plan;
  private final double budget;
  private final List<Alternative> found = new ArrayList<>();

  private Alternatives(Design plan, double budget) {
    this.plan = plan;
    this.budget = budget;
  }

  static List<Alternative> of(
      PowerModels models, Arms arms, Question question, Design design, double budget) {
    Alternatives all = new Alternatives(design, budget);
    all.varyEffect(models, arms, question);
    all.varyPrices(models.objective(), question);
    return all.found;
  }

  private void varyEffect(PowerModels models, Arms arms, Question question) {
    DesignSpace space = question.space();
    List<PowerModel> copies = models.copies();
    Effect effect = question.effect();

    for (int side = -1; side <= 1; side += 2) {
      if (effect != null) {
        double ratio = Math.pow(effect.oddsRatio(), 1 + 0.25 * side);
        alternative(
            effect.phenotype().sizeName() + " " + Words.rough(effect.phenotype().size(ratio)),
            models.under(effect.withOddsRatio(ratio)),
            space);
      } else if (arms.shared() != null && arms.effectFitted() && copies.size() >= 10) {
        PowerModel shifted = copies.get((int) (Special.normal(side) * copies.size()));
        alternative(
            "excess one standard error " + (side < 0 ? "lower" : "higher"),
            models.objective().under(shifted),
            space);
      }
    }
  }

  private void varyPrices(Objective objective, Question question) {
    DesignSpace space = question.space();
    Cost cost = space.cost();
    for (double factor : new double[] {0.5, 2}) {
      String change = factor < 1 ? " halved" : " doubled";
      if (cost.perCase() + cost.perControl() > 0) {
        alternative(
            (question.screening() == null
                    ? "price per sample"
                    : "prices per sample and of screening")
                + change,
            objective,
            space.with(cost.scaled(factor, 1)));
      }
      if (cost.perCaseDepth() + cost.perControlDepth() > 0) {
        alternative("price per depth" + change, objective, space.with(cost.scaled(1, factor)));
      }
    }
  }

  private void alternative(String change, Objective judged, DesignSpace designs) {
    Design best = judged.search(designs).best(budget, false);
    if (best != null) {
      best =
          designs.affords(plan, budget) && judged.value(plan) >= judged.value(best) ? plan : best;
      found.add(
          new Alternative(
              change, best, judged.power(best), judged.power(plan), designs.cost(plan)));
    }
  }
}
