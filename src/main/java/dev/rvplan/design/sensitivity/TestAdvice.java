package dev.rvplan.design.sensitivity;

import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.design.Outcome;
import dev.rvplan.design.question.Goal;
import dev.rvplan.design.question.Question;
import dev.rvplan.design.search.Objective;
import dev.rvplan.model.Design;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.simulate.Scenario;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/**
 * Says so when another test of the same variants would find much more, or keep its level better.
 */
public final class TestAdvice {
  /** A loss is worth a warning from so many points, or from fewer if it is half of the power. */
  private static final double MUCH = 0.1;

  private static final double NOTICEABLE = 0.03;

  /** So is a rate of false positives of this many times the level, in arms of this ratio. */
  private static final double INFLATED = 2;

  private static final double UNEQUAL = 1.2;

  private TestAdvice() {}

  /**
   * Tries the test's rivals, on the best design that the same money buys for the first of them.
   *
   * @param spend what the plan could spend
   */
  public static Optional<Warning> find(
      Question question,
      AssociationTest test,
      Scenario scenario,
      Objective objective,
      Outcome outcome,
      double spend) {
    List<String> rivals = test.method().rivals();
    if (rivals.isEmpty()) {
      return Optional.empty();
    }
    Design own = outcome.design();
    Objective first = objective.withKind(rivals.get(0));
    Design searched =
        question.goal() instanceof Goal.Given || !scenario.hasEffect()
            ? null
            : first.search(question.space()).best(spend, false);
    Design design =
        searched != null && first.value(searched) > first.value(own) + 0.01 ? searched : own;
    double power = outcome.calibratedPower();
    double gain = first.value(design) - power;
    boolean loses = scenario.hasEffect() && (gain >= MUCH || gain >= Math.max(NOTICEABLE, power));
    boolean misses =
        outcome.falsePositiveRate() > INFLATED * test.level()
            && own.imbalance() > UNEQUAL
            && !scenario.drifts(own);
    if (!loses && !misses) {
      return Optional.empty();
    }
    StringJoiner powers = new StringJoiner(", and ");
    for (String rival : rivals) {
      double reached = (powers.length() == 0 ? first : objective.withKind(rival)).value(design);
      if (powers.length() == 0 || reached > power) {
        powers.add("test.kind " + rival + " has a power of " + Words.percent(reached));
      }
    }
    return Optional.of(
        new Warning(
            "better-test",
            "test.kind "
                + test.kind()
                + (misses
                    ? " misses its level here: with no effect it rejects "
                        + Words.rough(outcome.falsePositiveRate() / test.level())
                        + " times too often, and held to the level its power is "
                    : " loses much power here, as it does with few carriers or unequal arms: it has"
                        + " ")
                + Words.percent(power)
                + ". "
                + (design.equals(own)
                    ? "With the same design, "
                    : "For no more money, with " + design.describe() + ", ")
                + powers
                + "."));
  }
}
