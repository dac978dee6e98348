package dev.rvplan.power;

import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.model.HierarchicalModel;
import dev.rvplan.model.JointSpectrum;
import dev.rvplan.model.ManyCopies;
import dev.rvplan.model.Rarity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The pooled-rare variants that a design will call, as cells of the joint spectrum in order of
 * their copies. Each cell's count is Poisson and independent of the others. Past 20 copies, one
 * cell stands for a band of its neighbours.
 */
final class RareCells {
  private static final double SPLIT_DEVIATIONS = 4.5;

  final int[] copies;
  final int[] inCases;
  final double[] variants;
  final long draws;
  final double allelesPerControl;

  private record Cell(int copies, int inCases, double variants) {}

  RareCells(Rarity rarity, Scenario scenario, Design design) {
    MacRange range = new MacRange(rarity, scenario, design);
    draws = range.draws;
    int exact = range.exact;
    List<Cell> cells = new ArrayList<>();
    JointSpectrum spectrum = exact == 0 ? null : scenario.spectrum(design, exact);
    for (int k = rarity.leastCopies(); spectrum != null && k <= exact; k++) {
      for (int i = 0; i <= k; i++) {
        cells.add(new Cell(k, i, spectrum.at(i, k - i)));
      }
    }
    Stream.concat(
            range.bands((HierarchicalModel) scenario.model()).stream(), range.falseBands().stream())
        .forEach(band -> addBand(band, cells));
    cells.removeIf(cell -> !(cell.variants() > 0));
    cells.sort(Comparator.comparingInt(Cell::copies));
    copies = cells.stream().mapToInt(Cell::copies).toArray();
    inCases = cells.stream().mapToInt(Cell::inCases).toArray();
    variants = cells.stream().mapToDouble(Cell::variants).toArray();
    allelesPerControl =
        cells.stream().mapToDouble(cell -> cell.variants() * (cell.copies() - cell.inCases())).sum()
            / design.controls();
  }

  private static void addBand(ManyCopies band, List<Cell> cells) {
    BinomialSplit split = new BinomialSplit(band.copies(), band.caseShare(), SPLIT_DEVIATIONS);
    for (int node = 0; node < split.inCases.length; node++) {
      cells.add(
          new Cell(band.copies(), split.inCases[node], band.variants() * split.chances[node]));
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
