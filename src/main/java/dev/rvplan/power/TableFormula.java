package dev.rvplan.power;

import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.numerics.Special;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link TableTest} in a gene with given haplotypes. Each arm's count is then Poisson, or
 * binomial for carriers, so power depends on two numbers: the expected total and the ratio of the
 * arms' rates. It is summed over the tables that the test rejects on a grid of those, and
 * interpolated.
 */
final class TableFormula implements GeneFormula {
  static final int SUMS = 4;

  private static final int CASES = 0;
  private static final int CONTROLS = 1;

  /** Σ w² k; and what the limit on copies adds to the variance of the total. */
  private static final int SQUARES = 2;

  private static final int EXCESS = 3;

  private static final double LEAST_TOTAL = 1e-4;
  private static final double TOTAL_STEP = Math.log(1.2);
  private static final double[] ROOTS =
      IntStream.range(0, 180)
          .mapToDouble(i -> Math.sqrt(LEAST_TOTAL * Math.exp(i * TOTAL_STEP)))
          .toArray();
  private static final double[] LOG_RATIOS =
      IntStream.rangeClosed(-26, 26).mapToDouble(i -> 0.1 * Math.sinh(0.22 * i)).toArray();

  private final Design design;
  private final boolean carriers;
  private final boolean twoSided;
  private final boolean reflects;
  private final double needed;
  private final CriticalCounts critical;

  /** By brevity, total and ratio. */
  private final double[][] @Nullable [] grid = new double[2][ROOTS.length][];

  TableFormula(AssociationTest test, TableTest table, Design design) {
    this.design = design;
    carriers = table.countsCarriers();
    twoSided = test.twoSided();
    reflects = twoSided && table.reflects();
    needed = test.criticalZ();
    critical = new CriticalCounts(test, table::geneP, design, carriers ? 1 : Integer.MAX_VALUE);
  }

  /** A carrier is one whatever else lies on the haplotype. */
  @Override
  public int[] orders() {
    return carriers ? new int[SUMS] : new int[] {1, 1, 2, 2};
  }

  @Override
  public void terms(CalledCopies called, double[] into, int at) {
    double weight = called.weight();
    into[at + CASES] = weight * called.inCases() * called.kept();
    into[at + CONTROLS] = weight * called.inControls() * called.kept();
    into[at + SQUARES] = weight * weight * called.copies();
    into[at + EXCESS] = weight * weight * called.excessVariance();
  }

  @Override
  public double limitVariance(double[] sums) {
    return sums[EXCESS] / Math.pow(sums[CASES] + sums[CONTROLS], 2);
  }

  @Override
  public double rough(double[] sums) {
    // Weighted copies have the null variance of so many copies of this one weight.
    double unit = sums[SQUARES] / (sums[CASES] + sums[CONTROLS]);
    return unit > 0
        ? rough(count(sums[CASES] / unit, Arm.CASES), count(sums[CONTROLS] / unit, Arm.CONTROLS))
        : Evaluation.NEVER;
  }

  /** Copies that land in one person make one carrier. */
  private double count(double copies, Arm arm) {
    double each = copies / design.people(arm);
    return !carriers
        ? copies
        : each < 0.01
            ? copies * (1 - each / 2)
            : -design.people(arm) * Math.expm1(-Math.min(each, 25));
  }

  /**
   * By the signed root of the likelihood ratio, which stays near normal however unequal the arms.
   */
  private double rough(double inCases, double inControls) {
    double total = inCases + inControls;
    double expected = total * design.caseShare();
    double mirrored = 2 * expected - inCases;
    double judged =
        reflects
                && inCases < expected == design.caseShare() < 0.5
                && mirrored > 0
                && mirrored < total
            ? mirrored
            : inCases;
    double up = Math.log((judged + 1e-100) / expected);
    double down = Math.log((total - judged + 1e-100) / (total - expected));
    double deviance = 2 * (judged * up + (total - judged) * down);
    if (!(deviance > 1e-12 * total)) {
      return total > 1e-100 ? -needed : Evaluation.NEVER;
    }
    double noise = Math.max(0.09, (judged * up * up + (total - judged) * down * down) / deviance);
    double root =
        Math.sqrt(carriers ? deviance / Math.max(1e-9, 1 - total / design.people()) : deviance);
    return ((twoSided || inCases > expected ? root : -root) - needed) / Math.sqrt(noise);
  }

  @Override
  public double exact(double[] sums, double noise, boolean brief) {
    double weighted = sums[CASES] + sums[CONTROLS];
    double total = weighted * weighted / sums[SQUARES];
    total *= GeneFormula.limitFactor(sums[EXCESS], weighted, noise);
    if (!(total > LEAST_TOTAL)) {
      return Evaluation.NEVER;
    }
    double logRatio = Math.log(sums[CASES] * design.controls() / (sums[CONTROLS] * design.cases()));
    int row = Math.min(ROOTS.length - 2, (int) (Math.log(total / LEAST_TOTAL) / TOTAL_STEP));
    int found = Arrays.binarySearch(LOG_RATIOS, logRatio);
    int column = Math.max(0, Math.min(LOG_RATIOS.length - 2, found >= 0 ? found : -found - 2));
    double down = (Math.sqrt(total) - ROOTS[row]) / (ROOTS[row + 1] - ROOTS[row]);
    double across =
        Math.max(
            0,
            Math.min(
                1,
                (logRatio - LOG_RATIOS[column]) / (LOG_RATIOS[column + 1] - LOG_RATIOS[column])));
    return (1 - down)
            * ((1 - across) * node(row, column, brief) + across * node(row, column + 1, brief))
        + down
            * ((1 - across) * node(row + 1, column, brief)
                + across * node(row + 1, column + 1, brief));
  }

  private double node(int row, int column, boolean brief) {
    double[] known = grid[brief ? 1 : 0][row];
    if (known == null) {
      known = new double[LOG_RATIOS.length];
      Arrays.fill(known, Double.NaN);
      grid[brief ? 1 : 0][row] = known;
    }
    if (Double.isNaN(known[column])) {
      double share = Special.logistic(Special.logit(design.caseShare()) + LOG_RATIOS[column]);
      double inCases = count(ROOTS[row] * ROOTS[row] * share, Arm.CASES);
      double inControls = count(ROOTS[row] * ROOTS[row] * (1 - share), Arm.CONTROLS);
      double rough = rough(inCases, inControls);
      known[column] =
          rough > (brief ? 4 : 6) || rough < (brief ? -3.7 : -5)
              ? rough
              : Math.max(-9, Evaluation.probitOf(summed(inCases, inControls, brief ? 1.5 : 8)));
    }
    return known[column];
  }

  /**
   * Sums over the total, taken as a binomial with its mean and variance, at so many steps to a
   * deviation.
   */
  private double summed(double inCases, double inControls, double steps) {
    double ofCases = inCases * (carriers ? 1 - inCases / design.cases() : 1);
    double variance = ofCases + inControls * (carriers ? 1 - inControls / design.controls() : 1);
    double mean = inCases + inControls;
    double chance = Math.max(1e-9, Math.min(1 - 1e-9, 1 - variance / mean));
    double slope = ofCases / variance;
    int stride = (int) (Math.sqrt(variance) / steps) | 1;
    int mode = (int) (mean + chance);
    double all = 0;
    double rejected = 0;
    for (int direction = -1; direction <= 1; direction += 2) {
      double weight = 1;
      for (int total = mode;
          total >= 0 && weight > (steps < 2 ? 1e-4 : 1e-10);
          total += direction) {
        if ((total - mode) % stride == 0 && (total != mode || direction > 0)) {
          double given = ofCases * (1 - slope) * total / mean;
          all += weight;
          rejected +=
              weight
                  * critical.beyond(
                      total, inCases + slope * (total - mean), given, given * (1 - 2 * slope));
        }
        weight *=
            direction > 0
                ? (mean - total * chance) / ((total + 1) * (1 - chance))
                : total * (1 - chance) / (mean - (total - 1) * chance);
      }
    }
    return rejected / all;
  }
}
