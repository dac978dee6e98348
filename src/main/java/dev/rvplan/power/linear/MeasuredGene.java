package dev.rvplan.power.linear;

import dev.rvplan.model.Phenotype;
import dev.rvplan.numerics.NoncentralT;
import dev.rvplan.numerics.Special;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.counts.KnownGene;

/**
 * A gene whose qualifying alleles have a known cumulative frequency, and whose carriers differ from
 * the others by β standard deviations of a measured trait. Given c carriers among M people, the
 * t-test has M − 2 degrees of freedom and the non-centrality β √(c (M − c) / M / (1 − R²)). Power
 * is its mean over the binomial c.
 *
 * @param callProbability φ, the chance that a copy is called
 */
public record MeasuredGene(
    double frequency, double beta, Phenotype phenotype, double callProbability) {
  /** The power is smooth in the carriers, so that this many of their counts stand for all. */
  private static final int MOST_TERMS = 120;

  /** The β at which such a gene explains a share of the trait's variance. */
  public static double betaExplaining(double share, double frequency) {
    double carriers = frequency * (2 - frequency);
    return Math.sqrt(share / (carriers * (1 - carriers)));
  }

  /** The chance that a diploid person is called a carrier. */
  public double carrierShare() {
    double called = callProbability * frequency;
    return called * (2 - called);
  }

  /** That of the estimate of β, with the expected number of carriers. */
  public double standardError(int people) {
    return 1
        / (phenotype.inResiduals(1) * Math.sqrt(people * carrierShare() * (1 - carrierShare())));
  }

  public double power(AssociationTest test, int people) {
    double df = people - 2.0;
    double critical = test.critical(df);
    KnownGene.Terms carriers = new KnownGene.Terms(people, carrierShare(), 1e-14);
    int stride = Math.max(1, carriers.chances.length / MOST_TERMS);
    double power = 0;
    for (int count = carriers.first; count <= carriers.last(); count += stride) {
      double noncentrality =
          phenotype.inResiduals(beta) * Math.sqrt(count * (1 - (double) count / people));
      for (int sign = 1;
          count > 0 && count < people && sign >= (test.twoSided() ? -1 : 1);
          sign -= 2) {
        power +=
            stride
                * carriers.at(count)
                * Special.normal(NoncentralT.probitAbove(df, sign * noncentrality, critical));
      }
    }
    return Math.min(1, power);
  }
}
