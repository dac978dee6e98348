package dev.rvplan.fit;

import dev.rvplan.common.Interval;
import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;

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
    double spread = 1 / (3 * Math.sqrt(shape));
    // Wilson and Hilferty's cube root.
    DoubleUnaryOperator end =
        z -> share * Math.pow(Math.max(0, 1 - spread * spread + z * spread), 3);
    return new Interval(
        share, end.applyAsDouble(-Interval.Z), Math.max(share, end.applyAsDouble(Interval.Z)));
  }
}
