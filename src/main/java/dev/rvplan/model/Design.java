package dev.rvplan.model;

import dev.rvplan.common.Api;
import dev.rvplan.common.Internal;
import dev.rvplan.common.Require;
import dev.rvplan.common.Words;
import java.io.Serializable;

/** A follow-up study: the people in each arm, and the mean depth that both are sequenced at. */
@Api
public record Design(int cases, int controls, double depth) implements Serializable {
  /** The most people in one arm. */
  @Internal public static final int MOST_PEOPLE = 10_000_000;

  public Design {
    Require.between("cases", cases, 2, MOST_PEOPLE);
    Require.between("controls", controls, 2, MOST_PEOPLE);
    Require.positive("depth", depth);
  }

  /** Both arms together. */
  @Internal
  public int people() {
    return cases + controls;
  }

  /** The larger arm over the smaller. */
  @Internal
  public double imbalance() {
    return (double) Math.max(cases, controls) / Math.min(cases, controls);
  }

  @Internal
  public double caseShare() {
    return (double) cases / people();
  }

  /** The design in a phrase. */
  @Internal
  public String describe() {
    return Words.count(cases)
        + " cases and "
        + Words.count(controls)
        + " controls at "
        + Words.significant(depth, 6)
        + "x";
  }

  public int people(Arm arm) {
    return arm == Arm.CASES ? cases : controls;
  }
}
