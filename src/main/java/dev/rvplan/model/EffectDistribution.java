package dev.rvplan.model;

import java.io.Serializable;
import java.util.List;

/**
 * How an effect differs between genes. A gene's strength multiplies the log odds ratio, or β, of
 * each of its causal alleles. It lies at the same quantile in all of the gene's masks.
 *
 * @param chances of each strength; they add up to 1
 */
public record EffectDistribution(List<Double> strengths, List<Double> chances)
    implements Serializable {
  /** The gene has just the effect that the study assumes. */
  public static final EffectDistribution ASSUMED =
      new EffectDistribution(List.of(1.0), List.of(1.0));

  /** The strength at a quantile. */
  public double at(double quantile) {
    int last = strengths.size() - 1;
    int index = 0;
    for (double left = quantile - chances.get(0);
        left > 0 && index < last;
        left -= chances.get(index)) {
      index++;
    }
    return strengths.get(index);
  }
}
