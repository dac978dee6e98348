package dev.rvplan.design.genes;

import dev.rvplan.model.Arm;
import java.io.Serializable;

/**
 * A gene's carriers in one mask.
 *
 * @param population the qualifying haplotypes of one person, for each unit of cumulative frequency:
 *     the ploidy, unless variants are linked or the gene is on X
 * @param cases those who are expected to be called among the cases, if the gene has the effect. For
 *     a recessive gene they are the biallelic people, and in trios the de novo mutations
 * @param controls the same among the controls; in trios, the mutations without an effect
 */
public record Carriers(double population, double cases, double controls) implements Serializable {
  /** The share of the population that carries any allele. A person's number of them is Poisson. */
  public double frequency(double cumulative) {
    return -Math.expm1(-population * cumulative);
  }

  public double in(Arm arm) {
    return arm.of(cases, controls);
  }
}
