package dev.rvplan.design.search;

import static java.util.Objects.requireNonNull;

import dev.rvplan.design.question.DesignSpace;
import dev.rvplan.model.Design;
import java.util.function.ToDoubleFunction;

/** Finds the cheapest design that reaches a power, by bisection on the budget. */
public final class LeastCost {
  /**
   * When the target is out of reach, this much power is given up to avoid an absurd cost, but at
   * most a tenth of it.
   */
  private static final double SHORT_OF_BEST = 0.01;

  private final Search search;
  private final DesignSpace space;
  private final ToDoubleFunction<Design> power;

  public LeastCost(Search search, DesignSpace space, ToDoubleFunction<Design> power) {
    this.search = search;
    this.space = space;
    this.power = power;
  }

  /** The design for the target; failing that, the best there is, at a sensible cost. */
  public Design find(double target, double mostBudget) {
    double ceiling = Math.min(mostBudget, space.ample());
    Design cheapest = space.cheapest();
    Design best = cheapest;
    double bestPower = power.applyAsDouble(best);
    double low = space.cost(cheapest);
    for (double budget = low; bestPower < target && budget < ceiling; ) {
      low = budget;
      budget = Math.min(ceiling, space.cost().fixed() + 4 * (budget - space.cost().fixed()));
      Design found = requireNonNull(search.best(budget, budget == ceiling));
      double reached = power.applyAsDouble(found);
      if (reached > bestPower) {
        best = found;
        bestPower = reached;
      }
    }
    if (bestPower >= target) {
      return narrow(best, low, target);
    }
    boolean budgetBinds = mostBudget < space.ample() && space.cost(best) > 0.9 * mostBudget;
    return budgetBinds
        ? best
        : narrow(best, space.cost(cheapest), Math.max(bestPower - SHORT_OF_BEST, 0.9 * bestPower));
  }

  private Design narrow(Design enough, double tooLittle, double target) {
    Design best = enough;
    double fixed = space.cost().fixed();
    double low = Math.min(tooLittle, space.cost(best));
    while (space.cost(best) - low > 2e-3 * (low - fixed)) {
      double budget = fixed + Math.sqrt((low - fixed) * (space.cost(best) - fixed));
      Design found = search.best(budget, false);
      if (found != null && power.applyAsDouble(found) >= target) {
        best = found;
      } else {
        low = budget;
      }
    }
    // The quick searches may have missed a design, so only a thorough one may end the descent.
    for (double cut = 2e-3; ; ) {
      Design found =
          search.best(
              space.cost(best) - Math.max(cut, 1e-9) * (space.cost(best) - fixed) - 1e-11 * fixed,
              true);
      if (found != null && power.applyAsDouble(found) >= target) {
        best = found;
      } else if (cut < 1e-5) {
        return best;
      } else {
        cut = cut < 2e-4 ? 0 : cut / 4;
      }
      if (cut == 0
          && found != null
          && best.equals(found)
          && best.cases() + best.controls() > 100_000) {
        return best;
      }
    }
  }
}
