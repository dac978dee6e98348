package dev.rvplan.model;

import dev.rvplan.common.Require;
import java.io.Serializable;

/**
 * The chromosomes of one cohort, as sequenced.
 *
 * @param count people × ploidy
 * @param callProbability φ, the chance that a copy which is present gets called
 * @param lostTogether 1 when each chromosome is read or lost by itself, else the ploidy
 */
public record Draws(long count, double callProbability, int lostTogether) implements Serializable {
  public static final Draws NONE = of(0, 1);

  public Draws {
    Require.atLeast("draws", (double) count, 0);
    Require.between("the call probability", callProbability, 0, 1);
    Require.atLeast("ploidy", lostTogether, 1);
  }

  public static Draws of(long count, double callProbability) {
    return new Draws(count, callProbability, 1);
  }

  /** The expected number of chromosomes that are read. */
  public double read() {
    return count * callProbability;
  }

  public Draws withCount(long newCount) {
    return new Draws(newCount, callProbability, lostTogether);
  }
}
