package dev.rvplan.model;

import dev.rvplan.common.Api;
import dev.rvplan.common.Internal;
import dev.rvplan.common.Require;
import dev.rvplan.common.Words;
import dev.rvplan.numerics.Special;
import java.io.Serializable;
import java.util.function.DoubleToIntFunction;

/**
 * A follow-up study: its groups of people, and the mean depth that all are sequenced at. The groups
 * are cases and controls, or the upper and the lower tail of a measured trait. People who are
 * sequenced at random for such a trait are {@link #ofOneGroup one group}, which takes the cases'
 * place.
 */
@Api
public record Design(int cases, int controls, double depth) implements Serializable {
  /** The most people in one arm. */
  @Internal public static final int MOST_PEOPLE = 10_000_000;

  public Design {
    Require.between("cases", cases, 2, MOST_PEOPLE);
    if (controls != 0) {
      Require.between("controls", controls, 2, MOST_PEOPLE);
    }
    Require.positive("depth", depth);
  }

  /** So many people, whose trait is measured. */
  public static Design ofOneGroup(int people, double depth) {
    return new Design(people, 0, depth);
  }

  @Internal
  public boolean oneGroup() {
    return controls == 0;
  }

  @Internal
  public int smallestGroup() {
    return oneGroup() ? cases : Math.min(cases, controls);
  }

  /** The same groups, with these numbers of people as far as a design may have them. */
  @Internal
  public Design resized(double newCases, double newControls, double newDepth) {
    DoubleToIntFunction whole = people -> (int) Math.round(Special.clamp(people, 2, MOST_PEOPLE));
    return new Design(
        whole.applyAsInt(newCases), oneGroup() ? 0 : whole.applyAsInt(newControls), newDepth);
  }

  /** All groups together. */
  public int people() {
    return cases + controls;
  }

  /** The larger arm over the smaller. */
  @Internal
  public double imbalance() {
    return (double) Math.max(cases, controls) / smallestGroup();
  }

  @Internal
  public double caseShare() {
    return (double) cases / people();
  }

  /** The design in a phrase. */
  @Internal
  public String describe() {
    return Words.count(cases)
        + (oneGroup() ? " people" : " cases and " + Words.count(controls) + " controls")
        + " at "
        + Words.significant(depth, 6)
        + "x";
  }

  public int people(Arm arm) {
    return arm == Arm.CASES ? cases : controls;
  }
}
