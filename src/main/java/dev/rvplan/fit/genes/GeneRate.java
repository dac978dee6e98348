package dev.rvplan.fit.genes;

import dev.rvplan.common.Interval;
import dev.rvplan.numerics.WilsonHilferty;
import java.io.Serializable;

/**
 * How many variants one gene has in one {@link RateClass}: the gamma posterior of its share of the
 * rate measure.
 *
 * @param share the posterior mean
 * @param shape the gamma's; 0 if the share is known
 * @param covered whether the pilot looked at the gene, so that its lack of a variant tells
 * @param frequency the cumulative frequency in the reference, apart from the commonest allele;
 *     negative if that gives none
 * @param commonest the frequency of that allele; 0 if none is singled out
 */
public record GeneRate(
    double share, double shape, boolean covered, double frequency, double commonest)
    implements Serializable {
  /** A share that is known, of a gene that nothing else is known of. */
  public static GeneRate of(double share) {
    return new GeneRate(share, 0, false, -1, 0);
  }

  /** The share, with its 95% interval. */
  public Interval interval() {
    if (shape == 0) {
      return Interval.certain(share);
    }
    return new Interval(
        share,
        share * WilsonHilferty.gamma(shape, -Interval.Z),
        share * Math.max(1, WilsonHilferty.gamma(shape, Interval.Z)));
  }
}
