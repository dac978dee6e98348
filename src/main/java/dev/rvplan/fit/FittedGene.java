package dev.rvplan.fit;

import dev.rvplan.pilot.RegionCount;
import java.io.Serializable;
import java.util.List;

/** A gene, with its rate in each mask. */
public record FittedGene(RegionCount counted, List<GeneRate> rates) implements Serializable {
  public String name() {
    return counted.name();
  }
}
