package dev.rvplan.power;

import dev.rvplan.model.Wave;

/**
 * A test of one gene in an earlier wave's people and a design's together. The earlier results are
 * known, so only the further people are left to chance. A replication has no earlier people. For
 * one thread.
 */
public interface PooledTest {
  /** The test in one gene. */
  @FunctionalInterface
  interface InGene {
    /**
     * The chance that it rejects.
     *
     * @param effect β, or the logarithm of the odds ratio or relative risk
     * @param rate the gene's true mutation rate, or its carriers or its information in one person
     *     who lacks the effect
     * @param shape that of the gamma by which the rate is uncertain
     */
    double chance(double effect, double rate, double shape);
  }

  /**
   * The test in a gene with these earlier results, as {@link Wave.Kind} has them, or 0 and 0.
   *
   * @param nominal the mutation rate that the test itself assumes, if it takes one
   * @param rough whether a quick and smooth value will do, for comparing designs
   */
  InGene in(double first, double second, double nominal, boolean onX, boolean rough);

  /** The p-value of the earlier results alone. */
  double pValue(double first, double second);
}
