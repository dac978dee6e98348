package dev.rvplan.power.kernel;

import dev.rvplan.model.Design;
import dev.rvplan.numerics.Probits;
import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.Welch;
import dev.rvplan.numerics.WilsonHilferty;
import dev.rvplan.power.CalledCopies;
import dev.rvplan.power.GeneFormula;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.statistics.distribution.GammaDistribution;

/**
 * SKAT in a gene with given haplotypes. Q's excess over its null mean is matched by three
 * cumulants, and its null by a χ² with the variance of Q and the tail of its largest terms (Liu et
 * al. 2009). The variants of one haplotype have one score, and so make one term, as many times as
 * large.
 */
class KernelFormula implements GeneFormula {

  static final int EXCESS = 0;
  static final int VARIANCE = 1;
  static final int THIRD = 2;
  static final int NULL_VARIANCE = 3;

  /** Each term's null variance times the square of the χ²'s scale that has its far tail. */
  static final int NULL_TAIL = 4;

  private static final double DF_STEP = 0.5;
  private static final int MOST_KEPT = 4096;

  /** Standardised quantiles of the χ², by level and step of its degrees of freedom. */
  private static final Map<List<Double>, Double> QUANTILES = new ConcurrentHashMap<>();

  private final double level;
  private final double needed;
  private final double share;
  private final int leastCopies;
  private final OnCounts test;
  private final double[] quantiles = new double[50];

  /** The formula for the variants of more than so many copies. */
  KernelFormula(double level, Design design, int leastCopies, OnCounts test) {
    this.level = level;
    this.leastCopies = leastCopies;
    this.test = test;
    needed = Math.max(1, -Special.probit(level / 2));
    share = design.caseShare();
    Arrays.fill(quantiles, Double.NaN);
  }

  @Override
  public int[] orders() {
    return new int[] {1, 2, 3, 2, 4};
  }

  @Override
  public void terms(CalledCopies called, double[] into, int at) {
    double mac = called.mac();
    if (!(mac > leastCopies)) {
      return;
    }
    double size = called.weight() * called.weight();
    double other = 1 - share;
    double each = share * other;
    double own = called.inCases() / called.copies();
    double squared =
        mac * ((mac - 1) * (own - share) * (own - share) + called.drift() / called.copies());
    double variance = mac * (own * other * other + (1 - own) * share * share);
    double variants = called.copies() / mac;
    double paired = 1 - 1 / mac;
    // What one copy adds by itself, in a case and in a control.
    double ofCase = other * other - each;
    double ofControl = share * share - each;
    into[at + EXCESS] =
        size * (variants * squared + called.copies() * (own * ofCase + (1 - own) * ofControl));
    into[at + VARIANCE] =
        size
            * size
            * (variants * variance * (4 * squared + 2 * variance * paired)
                + called.copies() * (own * ofCase * ofCase + (1 - own) * ofControl * ofControl));
    into[at + THIRD] =
        size
            * size
            * size
            * (variants * variance * variance * (24 * squared + 8 * variance * paired)
                + called.copies()
                    * (own * ofCase * ofCase * ofCase
                        + (1 - own) * ofControl * ofControl * ofControl));
    double underNull =
        size
            * size
            * (variants * 2 * mac * mac * each * each * paired
                + called.copies() * each * (other - share) * (other - share));
    double far =
        Math.min(
                mac * Math.max(share, other),
                needed * Math.sqrt(mac * each) + Math.abs(other - share) * needed * needed / 7)
            / needed;
    into[at + NULL_VARIANCE] = underNull;
    into[at + NULL_TAIL] = underNull * size * size * far * far * far * far;
  }

  @Override
  public int varianceSum() {
    return VARIANCE;
  }

  @Override
  public Welch statistic(double[] sums) {
    double underNull = sums[NULL_VARIANCE];
    return underNull > 1e-60
        ? new Welch(
            sums[EXCESS] / Math.sqrt(underNull), underNull * underNull / 2 / sums[NULL_TAIL])
        : new Welch(0, 0);
  }

  @Override
  public double rough(double[] sums) {
    return rough(sums, 0);
  }

  /** The probit from sums that start at a place. */
  double rough(double[] sums, int at) {
    double underNull = sums[at + NULL_VARIANCE];
    double variance = sums[at + VARIANCE];
    if (!(underNull > 1e-60 && variance > 1e-60)) {
      return Probits.NEVER;
    }
    double place =
        Math.max(
            0,
            Math.min(
                quantiles.length - 1.001,
                10 + Math.log(underNull * underNull / 2 / sums[at + NULL_TAIL]) / DF_STEP));
    int step = (int) place;
    double critical =
        Math.sqrt(underNull)
            * (quantile(step) + (place - step) * (quantile(step + 1) - quantile(step)));
    double deviation = Math.sqrt(variance);
    return Math.max(
        Probits.NEVER,
        -WilsonHilferty.toNormal(
            (critical - sums[at + EXCESS]) / deviation,
            Math.max(0, sums[at + THIRD] / variance / deviation)));
  }

  private double quantile(int step) {
    if (Double.isNaN(quantiles[step])) {
      if (QUANTILES.size() > MOST_KEPT) {
        QUANTILES.clear();
      }
      double df = Math.exp((step - 10) * DF_STEP);
      quantiles[step] =
          QUANTILES.computeIfAbsent(
              List.of(level, df),
              key ->
                  (GammaDistribution.of(df / 2, 2).inverseSurvivalProbability(level) - df)
                      / Math.sqrt(2 * df));
    }
    return quantiles[step];
  }

  @Override
  public OnCounts onCounts() {
    return test;
  }
}
