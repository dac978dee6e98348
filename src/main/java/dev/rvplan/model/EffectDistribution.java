package dev.rvplan.model;

import java.io.Serializable;
import java.util.List;

/**
 * What is known of one gene's effect. A strength multiplies the log odds ratio, or β, of each of
 * the gene's causal alleles, in all masks at once.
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
