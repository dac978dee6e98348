package dev.rvplan.power.engine;

import dev.rvplan.numerics.Special;

/**
 * The mean of some chances, kept with that of their complements, so that it is exact near 1 as well
 * as near 0.
 */
public final class Chance {
  private double hits;
  private double misses;
  private int count;

  void add(double hit, double miss) {
    hits += hit;
    misses += miss;
    count++;
  }

  public double hit() {
    return hits / count;
  }

  public double miss() {
    return misses / count;
  }

  /** Adds another mean, as one chance. */
  public void add(Chance other) {
    add(other.hit(), other.miss());
  }

  public double probit() {
    return hits < misses
        ? Special.probit(Math.max(1e-300, hit()))
        : -Special.probit(Math.max(1e-300, miss()));
  }
}
