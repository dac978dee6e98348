package dev.rvplan.model;

import dev.rvplan.common.Api;
import dev.rvplan.common.Internal;
import dev.rvplan.common.Words;

/** One of the two cohorts that a study compares. */
@Api
public enum Arm {
  CASES,
  CONTROLS;

  /** The cohort's name in tables: {@code cases} or {@code controls}. */
  public String label() {
    return Words.keyword(this);
  }

  @Internal
  public <T> T of(T cases, T controls) {
    return this == CASES ? cases : controls;
  }
}
