package dev.rvplan.fit;

import dev.rvplan.common.Interval;
import dev.rvplan.numerics.WilsonHilferty;
import java.io.Serializable;

/**
 * How many variants one gene has in one mask: the gamma posterior of its share of the mask's rate
 * measure.
 *
 * @param share the posterior mean
 * @param shape the gamma's; 0 if the share is known
 * @param covered whether the pilot looked at the gene, so that its lack of a variant tells
 * @param frequency the cumulative frequency in the reference; 0 if that gives none
 */
public record GeneRate(double share, double shape, boolean covered, double frequency)
    implements Serializable {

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
