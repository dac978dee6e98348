package dev.rvplan.power.trios;

import dev.rvplan.model.Arm;
import dev.rvplan.model.EffectScale;
import dev.rvplan.model.Group;
import dev.rvplan.model.Groups;
import dev.rvplan.model.Phenotype;
import dev.rvplan.numerics.CountTails;
import dev.rvplan.power.AssociationTest;
import java.util.List;

/**
 * A gene whose mutation rate μ is known. Trios have Poisson(γ E φ) de novo mutations in it at a
 * relative risk γ, where E is 2 μ for each child, but less for a son's one X.
 *
 * @param factor γ, or a share of cases, as the phenotype's scale says
 * @param found φ, the chance that a new mutation is found
 * @param sons their share if the gene is on X, and else 0
 */
public record MutableGene(
    double mutationRate, double factor, double found, Phenotype phenotype, double sons) {
  public MutableGene with(double otherRate, double otherFactor) {
    return new MutableGene(otherRate, otherFactor, found, phenotype, sons);
  }

  /** E φ. */
  public double expected(int trios) {
    return mutationRate
        * new Groups(List.of(new Group(Arm.CASES, 0, trios, 2, 1, found, sons, 0)))
            .onX()
            .sum(Arm.CASES, Group::gametesRead);
  }

  /** The mutations that are found with the effect. */
  public double mean(int trios) {
    return phenotype.scale() == EffectScale.CASE_SHARE
        ? expected(trios) + phenotype.size(factor) * found * trios
        : factor * expected(trios);
  }

  public double power(AssociationTest test, int trios) {
    return CountTails.poisson(
        CountTails.poissonCritical(expected(trios), test.level(), test.criticalZ()), mean(trios));
  }
}
