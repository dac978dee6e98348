package dev.rvplan.fit.genes;

import dev.rvplan.model.EffectDistribution;
import dev.rvplan.pilot.RegionCount;
import java.io.Serializable;
import java.util.List;

/** A gene, with its rate in each {@link RateClass} and its effect. */
public record FittedGene(RegionCount counted, List<GeneRate> rates, EffectDistribution effect)
    implements Serializable {
  /** A gene with the study's own effect. */
  public static FittedGene of(RegionCount counted, List<GeneRate> rates) {
    return new FittedGene(counted, rates, EffectDistribution.ASSUMED);
  }

  /** A made-up gene, of which nothing is known but its rates. */
  public static FittedGene of(List<GeneRate> rates) {
    return of(RegionCount.uncounted("", "", 0), rates);
  }

  public String name() {
    return counted.name();
  }

  FittedGene withoutHaplotypes(List<GeneRate> otherRates) {
    return new FittedGene(counted.withoutHaplotypes(), otherRates, effect);
  }
}
