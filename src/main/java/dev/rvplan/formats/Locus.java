package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.numerics.Variates;
import dev.rvplan.regions.Regions;
import dev.rvplan.regions.Stretch;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Where a simulated variant is put. */
public record Locus(String contig, long position) {
  private static final int SPACING = 500;

  /** Evenly along one contig. */
  public static List<Locus> inARow(int variants) {
    long spacing = Math.max(1, Math.min(SPACING, 500_000_000L / Math.max(1, variants)));
    return IntStream.rangeClosed(1, variants).mapToObj(i -> new Locus("1", i * spacing)).toList();
  }

  /**
   * At distinct bases of the regions, in order. Regions differ in their variants per base.
   *
   * @param cv the standard deviation of that rate over its mean
   */
  public static List<Locus> within(Regions regions, int variants, double cv, Variates random) {
    Map<String, Double> rates = new HashMap<>();
    regions
        .extents()
        .keySet()
        .forEach(name -> rates.put(name, cv == 0 ? 1 : random.gamma(1 / (cv * cv)) + 1e-9));
    List<Stretch> stretches =
        regions.contigs().stream().flatMap(contig -> regions.on(contig).stream()).toList();
    double[] cumulative =
        stretches.stream()
            .mapToDouble(stretch -> stretch.length() * rates.getOrDefault(stretch.region(), 1.0))
            .toArray();
    Arrays.parallelPrefix(cumulative, Double::sum);
    Set<Locus> loci =
        new TreeSet<>(Comparator.comparing(Locus::contig).thenComparingLong(Locus::position));
    for (long tries = 0; loci.size() < variants; tries++) {
      if (tries > 20L * variants) {
        throw new BadInputException(
            "the regions have too few bases for "
                + Words.count(variants)
                + " simulated variants; enlarge them, or lower the model's mass");
      }
      Stretch stretch = stretches.get(random.pick(cumulative, cumulative.length));
      loci.add(new Locus(stretch.contig(), stretch.first() + random.below((int) stretch.length())));
    }
    return List.copyOf(loci);
  }
}
