package dev.rvplan.power;

import dev.rvplan.calling.FalseCalls;
import dev.rvplan.model.Arm;
import dev.rvplan.model.ArmDraws;
import dev.rvplan.model.Design;
import dev.rvplan.model.EffectComponent;
import dev.rvplan.model.HierarchicalModel;
import dev.rvplan.model.JointSpectrum;
import dev.rvplan.model.ManyCopies;
import dev.rvplan.model.Rarity;
import dev.rvplan.numerics.Special;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The variants of one MAC and one effect: how many are expected, and how their copies split. */
final class MacClass {
  private static final double SPLIT_DEVIATIONS = 4.5;

  final int copies;
  final double variants;

  /** 1 − MAF: copies sit on distinct chromosomes, which narrows their split by this factor. */
  final double room;

  /** The first three cumulants of the copies in cases. */
  final double mean;

  final double variance;
  final double third;

  /** The chance of each number of copies in cases; empty for a band, whose split is binomial. */
  private final double[] chances;

  /** The copies in cases, which need not be whole, and the chance of each. */
  static final class Split {
    final double[] inCases;
    final double[] chances;

    private Split(double[] inCases, double[] chances) {
      this.inCases = inCases;
      this.chances = chances;
    }
  }

  /** From the variants with 0, 1, 2, ... of their copies in the cases. */
  private MacClass(double[] byCases, long draws) {
    copies = byCases.length - 1;
    double sum = 0;
    double first = 0;
    for (int inCases = 0; inCases <= copies; inCases++) {
      sum += byCases[inCases];
      first += inCases * byCases[inCases];
    }
    variants = sum;
    room = room(copies, draws);
    mean = first / sum;
    chances = new double[copies + 1];
    double[] centred = new double[copies + 1];
    for (int inCases = 0; inCases <= copies; inCases++) {
      chances[inCases] = byCases[inCases] / sum;
      centred[inCases] = inCases - mean;
    }
    variance = RareCells.moment(chances, centred, 2);
    third = RareCells.moment(chances, centred, 3);
  }

  private MacClass(ManyCopies band, long draws) {
    copies = band.copies();
    variants = band.variants();
    room = room(copies, draws);
    chances = new double[0];
    mean = copies * band.caseShare();
    variance = mean * (1 - band.caseShare()) * room;
    third = variance * (1 - 2 * band.caseShare()) * (2 * room - 1);
  }

  static double room(int copies, long draws) {
    return Math.max(1e-9, (draws - copies) / (draws - 1.0));
  }

  /**
   * A design's pooled-rare variants, in groups that differ in their effect. Within a group, the
   * classes run from the highest MAC down.
   */
  static List<List<MacClass>> byEffect(Rarity rarity, Scenario scenario, Design design) {
    HierarchicalModel model = (HierarchicalModel) scenario.model();
    MacRange range = new MacRange(rarity, scenario, design);
    ArmDraws followUp = scenario.protocol().draws(design);
    List<List<MacClass>> groups = new ArrayList<>();
    for (EffectComponent component : model.components()) {
      HierarchicalModel part = new HierarchicalModel(model.base(), List.of(component));
      JointSpectrum spectrum = part.expected(followUp, scenario.known(), Math.max(1, range.exact));
      groups.add(classes(rarity, range, spectrum::at, range.bands(part)));
    }
    FalseCalls wrong = scenario.protocol().calling().falseCalls(design.depth());
    if (wrong.perPerson() > 0) {
      double[] inCases = Special.poissonTerms(wrong.rate() * design.cases(), range.exact);
      double[] inControls = Special.poissonTerms(wrong.rate() * design.controls(), range.exact);
      groups.add(
          classes(
              rarity,
              range,
              (i, j) -> wrong.sites() * inCases[i] * inControls[j],
              range.falseBands()));
    }
    Stream<List<MacClass>> distinct =
        scenario.hasEffect()
            ? groups.stream()
            : Stream.of(groups.stream().flatMap(List::stream).toList());
    return distinct
        .filter(group -> !group.isEmpty())
        .map(group -> group.stream().sorted(Comparator.comparingInt(each -> -each.copies)).toList())
        .toList();
  }

  /** The variants with so many copies in each arm. */
  private interface Cells {
    double at(int inCases, int inControls);
  }

  private static List<MacClass> classes(
      Rarity rarity, MacRange range, Cells cells, List<ManyCopies> bands) {
    List<MacClass> classes = new ArrayList<>();
    for (int copies = rarity.leastCopies(); copies <= range.exact; copies++) {
      double[] byCases = new double[copies + 1];
      Arrays.setAll(byCases, inCases -> cells.at(inCases, byCases.length - 1 - inCases));
      classes.add(new MacClass(byCases, range.draws));
    }
    bands.forEach(band -> classes.add(new MacClass(band, range.draws)));
    classes.removeIf(each -> !(each.variants > 1e-30));
    return classes;
  }

  Split split() {
    if (chances.length > 0) {
      return new Split(IntStream.rangeClosed(0, copies).asDoubleStream().toArray(), chances);
    }
    BinomialSplit binomial = new BinomialSplit(copies, mean / copies, SPLIT_DEVIATIONS);
    return new Split(
        Arrays.stream(binomial.inCases)
            .mapToDouble(count -> mean + (count - mean) * Math.sqrt(room))
            .toArray(),
        binomial.chances);
  }

  /** The variants of these groups that an arm carries. */
  static double carriedBy(List<List<MacClass>> groups, Arm arm) {
    return sum(groups, each -> 1 - each.absentFrom(arm));
  }

  private double absentFrom(Arm arm) {
    return chances.length > 0
        ? chances[arm.of(0, copies)]
        : Math.pow(arm.of(copies - mean, mean) / copies, copies);
  }

  /** The expected sum of a quantity over the variants of these groups. */
  static double sum(List<List<MacClass>> groups, ToDoubleFunction<MacClass> quantity) {
    double sum = 0;
    for (List<MacClass> group : groups) {
      for (MacClass each : group) {
        sum += each.variants * quantity.applyAsDouble(each);
      }
    }
    return sum;
  }
}
