package dev.rvplan.model;

import dev.rvplan.common.Require;

/** The hierarchical model's law for one cohort: θ ~ Beta(a θ₀, b (1−θ₀)). */
public record Drift(double a, double b) implements FrequencyLaw {
  /** The cohort has the base frequencies themselves. */
  public static final Drift NONE = new Drift(NO_DRIFT, NO_DRIFT);

  public Drift {
    Require.positive("a", a);
    Require.positive("b", b);
  }

  @Override
  public double ratio(double baseFrequency) {
    return a / b;
  }

  @Override
  public double precision() {
    return b;
  }
}
