package dev.rvplan.design;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.fit.FittedGene;
import dev.rvplan.fit.GeneFit;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What to make of the powers of many regions.
 *
 * @param anyDiscovery whether to maximise the chance of at least one discovery, not their number
 * @param named the regions that matter; empty for all
 * @param associated the chance that such a region has the effect at all; null if the study does not
 *     say
 * @param corrected whether to divide the level by the number of regions and masks
 */
public record GeneAim(
    boolean anyDiscovery, List<String> named, @Nullable Double associated, boolean corrected)
    implements Serializable {

  public static final GeneAim DEFAULT = new GeneAim(false, List.of(), null, true);

  public double associatedFraction() {
    return associated == null ? 1 : associated;
  }

  /** The regions that matter. */
  public List<FittedGene> among(GeneFit fit) {
    Set<String> names = fit.genes().stream().map(FittedGene::name).collect(Collectors.toSet());
    for (String name : named) {
      if (!names.contains(name)) {
        throw new BadInputException(
            "regions.genes names "
                + Words.quote(name)
                + ", which is not among the regions; the nearest is "
                + Words.quote(Words.nearest(name, new TreeSet<>(names))));
      }
    }
    Set<String> wanted = Set.copyOf(named);
    return fit.genes().stream()
        .filter(gene -> wanted.isEmpty() || wanted.contains(gene.name()))
        .toList();
  }

  /** The number that the level is divided by. */
  int tests(GeneFit fit) {
    return corrected ? Math.max(1, fit.genes().size() * fit.masks().size()) : 1;
  }

  /** The rows of a plan for the regions that matter. */
  public List<RegionPower> rows(Plan plan) {
    Set<String> wanted = Set.copyOf(named);
    return plan.regions().stream()
        .filter(row -> wanted.isEmpty() || wanted.contains(row.region()))
        .toList();
  }

  /** The regions, among those that matter, that a plan should find associated. */
  public double expectedDiscoveries(Plan plan) {
    return associatedFraction() * rows(plan).stream().mapToDouble(RegionPower::power).sum();
  }
}
