package dev.rvplan.power;

import dev.rvplan.calling.FalseCalls;
import dev.rvplan.common.BadInputException;
import dev.rvplan.model.Arm;
import dev.rvplan.model.ArmDraws;
import dev.rvplan.model.CopyCounts;
import dev.rvplan.model.Design;
import dev.rvplan.model.HierarchicalModel;
import dev.rvplan.model.JointSpectrum;
import dev.rvplan.model.ManyCopies;
import dev.rvplan.model.Rarity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.PoissonDistribution;

/**
 * The pooled-rare variants that a design will call, as cells of the joint spectrum in order of
 * their copies. Each cell's count is Poisson and independent of the others. Past 20 copies, one
 * cell stands for a band of its neighbours.
 */
final class RareCells {
  private static final int EXACT_COPIES = 20;
  private static final double BAND = 0.15;
  private static final double SPLIT_DEVIATIONS = 4.5;

  final int[] copies;
  final int[] inCases;
  final double[] variants;
  final long draws;
  final double allelesPerControl;

  private record Cell(int copies, int inCases, double variants) {}

  RareCells(Rarity rarity, Scenario scenario, Design design) {
    HierarchicalModel model = (HierarchicalModel) scenario.model();
    ArmDraws followUp = scenario.protocol().draws(design);
    draws = followUp.count();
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
    int exact = drifts || rarity.leastCopies() > 1 ? most : Math.min(most, EXACT_COPIES);
    List<Cell> cells = new ArrayList<>();
    JointSpectrum spectrum = exact == 0 ? null : scenario.spectrum(design, exact);
    for (int k = rarity.leastCopies(); spectrum != null && k <= exact; k++) {
      for (int i = 0; i <= k; i++) {
        cells.add(new Cell(k, i, spectrum.at(i, k - i)));
      }
    }
    if (most > exact) {
      addBands(model, scenario, design, bands(exact + 1, most), cells);
    }
    cells.removeIf(cell -> !(cell.variants() > 0));
    cells.sort(Comparator.comparingInt(Cell::copies));
    copies = cells.stream().mapToInt(Cell::copies).toArray();
    inCases = cells.stream().mapToInt(Cell::inCases).toArray();
    variants = cells.stream().mapToDouble(Cell::variants).toArray();
    allelesPerControl =
        cells.stream().mapToDouble(cell -> cell.variants() * (cell.copies() - cell.inCases())).sum()
            / design.controls();
  }

  /** The middle and width of each band. Widths are odd, so that the middle is a whole number. */
  private static SortedMap<Integer, Integer> bands(int least, int most) {
    SortedMap<Integer, Integer> widths = new TreeMap<>();
    for (int from = least; from <= most; ) {
      int half = Math.min((int) (BAND * from / 2), (most - from) / 2);
      widths.put(from + half, 2 * half + 1);
      from += 2 * half + 1;
    }
    return widths;
  }

  private static void addBands(
      HierarchicalModel model,
      Scenario scenario,
      Design design,
      SortedMap<Integer, Integer> widths,
      List<Cell> cells) {
    int[] middles = widths.keySet().stream().mapToInt(Integer::intValue).toArray();
    List<ManyCopies> bands =
        new ArrayList<>(
            ManyCopies.of(model, scenario.protocol().draws(design), scenario.known(), middles));
    FalseCalls wrong = scenario.protocol().calling().falseCalls(design.depth());
    double people = (double) design.cases() + design.controls();
    for (int i = 0; wrong.rate() * people > 1 && i < middles.length; i++) {
      bands.add(
          new ManyCopies(
              middles[i],
              wrong.sites() * PoissonDistribution.of(wrong.rate() * people).probability(middles[i]),
              design.cases() / people));
    }
    for (ManyCopies band : bands) {
      BinomialSplit split = new BinomialSplit(band.copies(), band.caseShare(), SPLIT_DEVIATIONS);
      for (int node = 0; node < split.inCases.length; node++) {
        cells.add(
            new Cell(
                band.copies(),
                split.inCases[node],
                band.variants() * widths.getOrDefault(band.copies(), 1) * split.chances[node]));
      }
    }
  }

  int size() {
    return copies.length;
  }

  /** The variants that an arm carries. */
  double carriedBy(Arm arm) {
    return IntStream.range(0, size())
        .filter(cell -> arm == Arm.CASES ? inCases[cell] > 0 : inCases[cell] < copies[cell])
        .mapToDouble(cell -> variants[cell])
        .sum();
  }

  /** The sum over cells of the expected count times a power of a score. */
  static double moment(double[] counts, double[] scores, int power) {
    double sum = 0;
    for (int cell = 0; cell < counts.length; cell++) {
      double term = counts[cell];
      for (int i = 0; i < power; i++) {
        term *= scores[cell];
      }
      sum += term;
    }
    return sum;
  }
}
