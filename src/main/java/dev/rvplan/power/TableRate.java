package dev.rvplan.power;

import static dev.rvplan.power.GeneTotals.COPIES;
import static dev.rvplan.power.GeneTotals.INFORMATION;
import static dev.rvplan.power.GeneTotals.MEAN;
import static dev.rvplan.power.GeneTotals.THIRD;
import static dev.rvplan.power.GeneTotals.VARIANCE;

import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.numerics.Welch;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The power of a {@link TableTest} in a gene whose variants are drawn from the model.
 *
 * <p>It is a sum over the gene's total, of the chance that the cases' part passes the test's own
 * critical count. Where all alleles have one effect and one weight that part is binomial. Otherwise
 * it is taken as the shifted binomial with its first three cumulants (Peköz et al. 2009).
 */
final class TableRate implements Rejection {
  /** Korobov's lattice, over which groups of variants with different effects are combined. */
  private static final int POINTS = 1021;

  private static final int MULTIPLIER = 306;

  /** The places within one bin of totals, which average over the sawtooth of critical counts. */
  private static final int PLACES = 5;

  private final AssociationTest test;
  private final Design design;
  private final int ploidy;
  private final boolean carriers;
  private final List<List<MacClass>> groups;
  private final IntToDoubleFunction weights;
  private final BurdenMoments moments;
  private final CriticalCounts critical;

  TableRate(AssociationTest test, Scenario scenario, Design design) {
    this.test = test;
    this.design = design;
    ploidy = scenario.protocol().ploidy();
    carriers = test.table().countsCarriers();
    groups = MacClass.byEffect(test.rarity(), scenario, design);
    weights = copies -> test.weight(copies, (long) ploidy * design.people());
    moments =
        new BurdenMoments(groups, weights, design, test.twoSided() && test.table().reflects());
    critical =
        new CriticalCounts(test, test.table()::geneP, design, carriers ? 1 : Integer.MAX_VALUE);
  }

  @Override
  public double rough(double scale) {
    return moments.probit(scale, efficiency(scale), test.criticalZ(), test.twoSided());
  }

  /** The share of the information in a Poisson count that is left in knowing whether it is 0. */
  private double efficiency(double scale) {
    double each = scale * moments.copies() / design.people();
    return carriers && each > 0 ? each / Math.expm1(Math.min(each, 500)) : 1;
  }

  @Override
  public Welch statistic(double scale) {
    return new Welch(moments.signedRoot(scale * efficiency(scale)), 1);
  }

  @Override
  public double shift(double scale) {
    return statistic(scale).t();
  }

  @Override
  public double exact(double scale) {
    List<GeneTotals> totals =
        groups.stream().map(group -> GeneTotals.of(group, weights, scale)).toList();
    return Evaluation.probitOf(totals.size() == 1 ? overBins(totals.get(0)) : overLattice(totals));
  }

  private double overBins(GeneTotals totals) {
    double chance = 0;
    for (int bin = 0; bin < totals.chances.length; bin++) {
      int places = totals.sums[bin][GeneTotals.BLUR] > 1e-6 ? PLACES : 1;
      for (int place = 0; place < places; place++) {
        double[] sums = new double[GeneTotals.SUMS];
        totals.addTo(sums, bin, (place + 0.5) / places);
        chance += totals.chances[bin] / places * given(sums);
      }
    }
    return chance;
  }

  private double overLattice(List<GeneTotals> totals) {
    double[][] genes = new double[POINTS][GeneTotals.SUMS];
    int step = 1;
    for (GeneTotals group : totals) {
      int bin = 0;
      double before = 0;
      for (int rank = 0; rank < POINTS; rank++) {
        double quantile = (rank + 0.5) / POINTS;
        while (bin + 1 < group.chances.length && before + group.chances[bin] < quantile) {
          before += group.chances[bin++];
        }
        group.addTo(
            genes[rank * step % POINTS],
            bin,
            Math.min(1, (quantile - before) / group.chances[bin]));
      }
      step = step * MULTIPLIER % POINTS;
    }
    return Arrays.stream(genes).mapToDouble(this::given).sum() / POINTS;
  }

  /** The chance of rejecting in a gene with these sums. */
  private double given(double[] sums) {
    if (sums[COPIES] < 1e-9) {
      return 0;
    }
    if (carriers) {
      return givenCarriers(sums);
    }
    // Weighted copies have the null variance of so many copies of this one weight.
    double unit = sums[INFORMATION] / sums[COPIES];
    return critical.beyond(
        sums[COPIES] / unit,
        sums[MEAN] / unit,
        sums[VARIANCE] / (unit * unit),
        sums[THIRD] / (unit * unit * unit));
  }

  /** Copies that land in one person make one carrier, which thins both counts and adds noise. */
  private double givenCarriers(double[] sums) {
    double share = design.caseShare();
    double crowding = (1 - sums[INFORMATION] / sums[COPIES]) * design.people() / sums[COPIES] / 2;
    double total = 0;
    double inCases = 0;
    double slope = 0;
    double noise = 0;
    for (Arm arm : Arm.values()) {
      double each = arm.of(sums[MEAN], sums[COPIES] - sums[MEAN]) / design.people(arm);
      double clear = Math.exp(-each * (1 + crowding * each));
      double count = -design.people(arm) * Math.expm1(-each * (1 + crowding * each));
      double leverage = arm.of(1 - share, share);
      total += count;
      inCases += arm.of(count, 0.0);
      slope += leverage * clear * (1 + 2 * crowding * each);
      noise +=
          leverage
              * leverage
              * design.people(arm)
              * Math.max(0, clear * (1 - clear) - each * clear * clear);
    }
    return critical.beyond(
        total,
        inCases,
        slope * slope * sums[VARIANCE] + noise,
        slope * slope * slope * sums[THIRD]);
  }

  @Override
  public double allelesPerControl() {
    return moments.allelesPerControl;
  }

  @Override
  public double rareVariants(Arm arm) {
    return MacClass.carriedBy(groups, arm);
  }
}
