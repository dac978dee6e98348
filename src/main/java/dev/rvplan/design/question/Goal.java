package dev.rvplan.design.question;

import dev.rvplan.common.Require;
import java.io.Serializable;

/** What the user asks of a design. */
public sealed interface Goal extends Serializable {
  /** The most power for a budget. */
  record Budget(double budget) implements Goal {
    public Budget {
      Require.positive("design.budget", budget);
    }
  }

  /** The least cost that reaches a power, spending no more than a limit. */
  record Target(double power, double mostBudget) implements Goal {
    public Target {
      Require.openUnit("design.power", power);
    }
  }

  /** The least cost of so many expected discoveries, spending no more than a limit. */
  record Genes(double discoveries, double mostBudget) implements Goal {}

  /** The most that may be spent. */
  default double ceiling() {
    return this instanceof Budget budget
        ? budget.budget()
        : this instanceof Target target
            ? target.mostBudget()
            : this instanceof Genes genes ? genes.mostBudget() : Double.MAX_VALUE;
  }

  /** The power of so many people, at the best of the allowed depths. */
  record Given(int cases, int controls) implements Goal {}
}
