package dev.rvplan.power;

import dev.rvplan.common.Api;
import dev.rvplan.common.Internal;
import dev.rvplan.common.Require;
import dev.rvplan.model.Design;
import dev.rvplan.model.Rarity;
import dev.rvplan.numerics.NoncentralT;
import java.io.Serializable;

/**
 * A test whose power rvplan computes. Start from one of the factories.
 *
 * @param level the chance of rejecting a true null hypothesis that the test is meant to have
 * @param weighted whether each variant is weighted by the Beta(1, 25) density at its frequency
 */
@Api
public record AssociationTest(
    @Internal Kind kind,
    @Internal Rarity rarity,
    double level,
    @Internal boolean twoSided,
    @Internal boolean weighted)
    implements Serializable {
  /** The tests, by their names in a study file. */
  public enum Kind {
    VARIANT_COUNT(new VariantCountTest()),
    BURDEN(new BurdenTest()),
    SKAT(new SkatTest());

    @SuppressWarnings("ImmutableEnumChecker")
    private final Analysis analysis;

    Kind(Analysis analysis) {
      this.analysis = analysis;
    }
  }

  @Internal
  public AssociationTest {
    Require.openUnit("level", level);
  }

  /** The paper's test of the numbers of variants with at most so many copies in each arm. */
  public static AssociationTest variantCount(int maxCopies, double level) {
    return new AssociationTest(
        Kind.VARIANT_COUNT, Rarity.atMost(Rarity.Scope.COHORT, maxCopies), level, false, false);
  }

  /** Welch's one-sided t-test on each person's alleles with at most so many copies in both arms. */
  public static AssociationTest burden(int maxCopies, double level) {
    return new AssociationTest(
        Kind.BURDEN, Rarity.atMost(Rarity.Scope.POOLED, maxCopies), level, false, false);
  }

  /** SKAT with Beta(1, 25) weights, on variants up to a frequency in both arms together. */
  public static AssociationTest skat(double maxFrequency, double level) {
    Require.positive("max_frequency", maxFrequency);
    return new AssociationTest(
        Kind.SKAT, new Rarity(Rarity.Scope.POOLED, 1, 1, maxFrequency), level, true, true);
  }

  @Internal
  public AssociationTest withLevel(double other) {
    return new AssociationTest(kind, rarity, other, twoSided, weighted);
  }

  /** The test as it would be run on the design's genotypes. */
  @Internal
  public TestProcedure procedure(Scenario scenario, Design design) {
    return kind.analysis.procedure(this, scenario, design);
  }

  Rejection rejection(Scenario scenario, Design design) {
    return kind.analysis.rejection(this, scenario, design);
  }

  /** A variant's weight, given its copies among all chromosomes. */
  double weight(double copies, long draws) {
    return weighted ? Math.pow(1 - Math.min(0.5, copies / draws), 24) : 1;
  }

  /** The t that a statistic with so many degrees of freedom must pass. */
  double critical(double df) {
    return NoncentralT.critical(df, twoSided ? level / 2 : level);
  }

  /** The test in a phrase. */
  @Internal
  public String describe() {
    String sides = twoSided ? "two-sided " : "one-sided ";
    return switch (kind) {
          case VARIANT_COUNT -> sides + "test of the number of variants with ";
          case BURDEN ->
              sides
                  + "Welch test of each person's "
                  + (weighted ? "Beta(1, 25)-weighted " : "")
                  + "burden of alleles with ";
          case SKAT -> (weighted ? "Beta(1, 25)-weighted " : "") + "SKAT test of variants with ";
        }
        + rarity.describe();
  }
}
