package dev.rvplan.design;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What to make of the powers of many regions.
 *
 * @param anyDiscovery whether to maximise the chance of at least one discovery, not their number
 * @param named the regions that matter; empty for all
 * @param associatedFraction the chance that a region has the effect at all
 * @param corrected whether to divide the level by the number of regions
 */
public record GeneAim(
    boolean anyDiscovery, List<String> named, double associatedFraction, boolean corrected)
    implements Serializable {
  public static final GeneAim DEFAULT = new GeneAim(false, List.of(), 1, true);

  /** The regions, among those that matter, that a plan should find associated. */
  public double expectedDiscoveries(Plan plan) {
    Set<String> wanted = Set.copyOf(named);
    return associatedFraction
        * IntStream.range(0, plan.regions().size())
            .filter(
                i ->
                    wanted.isEmpty()
                        || wanted.contains(plan.fit().regions().get(i).counted().name()))
            .mapToDouble(i -> plan.regions().get(i).power())
            .sum();
  }
}
