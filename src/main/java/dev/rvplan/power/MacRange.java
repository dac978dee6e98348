package dev.rvplan.power;

import dev.rvplan.calling.FalseCalls;
import dev.rvplan.common.BadInputException;
import dev.rvplan.model.CopyCounts;
import dev.rvplan.model.Design;
import dev.rvplan.model.HierarchicalModel;
import dev.rvplan.model.ManyCopies;
import dev.rvplan.model.Rarity;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.statistics.distribution.PoissonDistribution;

/**
 * The MACs that a test calls rare at a design. Low ones are taken singly from the joint spectrum.
 * Past 20 copies, one MAC stands for a band of its neighbours.
 */
final class MacRange {
  private static final int EXACT_COPIES = 20;
  private static final double BAND = 0.15;

  final long draws;

  /** The highest MAC that is taken singly; may be 0. */
  final int exact;

  private final Scenario scenario;
  private final Design design;

  /** The middle and width of each band. Widths are odd, so that the middle is a whole number. */
  private final SortedMap<Integer, Integer> widths = new TreeMap<>();

  MacRange(Rarity rarity, Scenario scenario, Design design) {
    this.scenario = scenario;
    this.design = design;
    draws = scenario.protocol().draws(design).count();
    int most = (int) Math.min(rarity.mostCopiesIn(draws), draws);
    boolean drifts = scenario.drifts(design);
    if (drifts && most > CopyCounts.MOST_COPIES) {
      throw new BadInputException(
          "test.max_frequency reaches "
              + most
              + " copies, and with model a and b the limit is "
              + CopyCounts.MOST_COPIES
              + "; use test.max_copies, a lower frequency, fewer people or an effect");
    }
    exact = drifts || rarity.leastCopies() > 1 ? most : Math.min(most, EXACT_COPIES);
    for (int from = exact + 1; from <= most; ) {
      int half = Math.min((int) (BAND * from / 2), (most - from) / 2);
      widths.put(from + half, 2 * half + 1);
      from += 2 * half + 1;
    }
  }

  /** The true variants of a model in each band. */
  List<ManyCopies> bands(HierarchicalModel model) {
    if (widths.isEmpty()) {
      return List.of();
    }
    int[] middles = widths.keySet().stream().mapToInt(Integer::intValue).toArray();
    return ManyCopies.of(model, scenario.protocol().draws(design), scenario.known(), middles)
        .stream()
        .map(this::widened)
        .toList();
  }

  /** The variants that false calls make in each band. */
  List<ManyCopies> falseBands() {
    FalseCalls wrong = scenario.protocol().calling().falseCalls(design.depth());
    double mean = wrong.rate() * design.people();
    return widths.keySet().stream()
        .filter(middle -> mean > 1)
        .map(
            middle ->
                new ManyCopies(
                    middle,
                    wrong.sites() * PoissonDistribution.of(mean).probability(middle),
                    design.caseShare()))
        .map(this::widened)
        .toList();
  }

  private ManyCopies widened(ManyCopies band) {
    return new ManyCopies(
        band.copies(), band.variants() * widths.getOrDefault(band.copies(), 1), band.caseShare());
  }
}
