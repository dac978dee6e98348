package dev.rvplan.model;

import java.io.Serializable;

/** The chromosomes of both arms of a pilot or a follow-up. */
public record ArmDraws(Draws cases, Draws controls) implements Serializable {
  public static final ArmDraws NONE = new ArmDraws(Draws.NONE, Draws.NONE);

  public Draws of(Arm arm) {
    return arm.of(cases, controls);
  }

  public long count() {
    return cases.count() + controls.count();
  }

  public double read() {
    return cases.read() + controls.read();
  }
}
