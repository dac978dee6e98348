package dev.rvplan.design.genes;

import dev.rvplan.model.Arm;
import java.io.Serializable;

/**
 * What turns a gene's cumulative allele frequency into carriers: the qualifying haplotypes of one
 * person, for each unit of that frequency. A person's number of them is taken to be Poisson.
 *
 * @param population with complete calls and no effect; the ploidy, unless variants are linked
 * @param cases those that are called in a case if the gene has the effect
 */
public record Carriers(double population, double cases, double controls) implements Serializable {
  /** The share of the population that carries any allele. */
  public double frequency(double cumulative) {
    return -Math.expm1(-population * cumulative);
  }

  /** The expected carriers among so many people of an arm. */
  public double among(int people, Arm arm, double cumulative) {
    return -people * Math.expm1(-arm.of(cases, controls) * cumulative);
  }
}
