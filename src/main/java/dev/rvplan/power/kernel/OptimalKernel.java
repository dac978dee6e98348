package dev.rvplan.power.kernel;

import dev.rvplan.numerics.ChiSquareMixture;
import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.WilsonHilferty;
import java.util.Arrays;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * SKAT-O's p-value from independent normal scores (Lee, Wu and Lin 2012): the chance that the least
 * p-value of Q(ρ) = (1 − ρ) Σ s² + ρ (Σ s)², over a grid of ρ, is as small as it was.
 */
public final class OptimalKernel {
  /** The grid of the SKAT package and SAIGE-GENE, which take 1 as 0.999. */
  private static final double[] RHO = {0, 0.01, 0.04, 0.09, 0.25, 0.5, 0.999};

  /** Variances within this part of the largest are merged, keeping their sum and their squares'. */
  private static final int BINS = 12;

  /** Below this the p-value is given as Bonferroni's bound. */
  private static final double LEAST_INTEGRATED = 1e-100;

  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(20, 0, 1);

  private final double[] variances;
  private final double[] counts;
  private final double squares;
  private final double sum;

  /** Σ v, Σ v² and Σ v³ over the scores. */
  private final double[] traces = new double[3];

  /** The test of some scores, with their variances multiplied by a factor. */
  OptimalKernel(VariantScores scores, double factor) {
    squares = scores.squares;
    sum = scores.sum;
    double[] first = new double[BINS];
    double[] second = new double[BINS];
    for (int i = 0; i < scores.variances.size(); i++) {
      double variance = scores.variances.getDouble(i);
      int bin = (int) Math.min(BINS - 1, BINS * (1 - variance / scores.largest));
      first[bin] += variance;
      second[bin] += variance * variance;
    }
    int size = 0;
    for (int bin = 0; bin < BINS; bin++) {
      if (second[bin] > 0) {
        double variance = factor * second[bin] / first[bin];
        double count = factor * first[bin] / variance;
        traces[0] += count * variance;
        traces[1] += count * variance * variance;
        traces[2] += count * variance * variance * variance;
        first[size] = variance;
        second[size++] = count;
      }
    }
    variances = Arrays.copyOf(first, size);
    counts = Arrays.copyOf(second, size);
  }

  private double statistic(double rho) {
    return (1 - rho) * squares + rho * sum * sum;
  }

  public double pValue() {
    double least = 1;
    for (double rho : RHO) {
      least =
          variances.length == 0
              ? 1
              : Math.min(least, ChiSquareMixture.of(variances, counts, rho).above(statistic(rho)));
    }
    return overall(least);
  }

  /**
   * Whether the p-value is at most a level. Each ρ's tail lies between Satterthwaite's and that of
   * one χ² with the same variance, which settles most studies.
   *
   * @param needed the normal score of the level
   */
  public boolean rejects(double level, double needed) {
    double least = 1;
    for (int index = RHO.length - 1; index >= 0 && variances.length > 0; index--) {
      double rho = RHO[index];
      double spread = (1 - rho * rho) * traces[1] + rho * rho * traces[0] * traces[0];
      double standardised = (statistic(rho) - traces[0]) / Math.sqrt(2 * spread);
      if (WilsonHilferty.toNormal(standardised, Math.sqrt(8 * spread) / traces[0]) > needed - 0.4) {
        boolean beyondDoubt =
            standardised > 3
                && 2 * RHO.length * Special.normal(-Math.sqrt(1 + Math.sqrt(2) * standardised))
                    <= level;
        least =
            beyondDoubt
                ? 0
                : Math.min(
                    least, ChiSquareMixture.of(variances, counts, rho).above(statistic(rho)));
        if (least * RHO.length <= level) {
          return true;
        }
      }
    }
    return least <= level && overall(least) <= level;
  }

  /**
   * Q(ρ) = (1 − ρ) κ + τ(ρ) η, where η is the burden's χ² and κ is nearly independent of it. So the
   * chance that no Q(ρ) passes its quantile is one integral over η.
   */
  private double overall(double least) {
    double variants = Arrays.stream(counts).sum();
    if (variants < 1 + 1e-9 || least < LEAST_INTEGRATED || least > 1 - 1e-9) {
      return variants < 1 + 1e-9 ? least : Math.min(1, least * RHO.length);
    }
    double[] quantiles = new double[RHO.length];
    double[] slopes = new double[RHO.length];
    double most = Double.MAX_VALUE;
    for (int index = 0; index < RHO.length; index++) {
      quantiles[index] = ChiSquareMixture.of(variances, counts, RHO[index]).matchedQuantile(least);
      slopes[index] = RHO[index] * traces[0] + (1 - RHO[index]) * traces[1] / traces[0];
      most = Math.min(most, quantiles[index] / slopes[index]);
    }
    ChiSquareMixture rest = ChiSquareMixture.of(variances, counts, 1);
    double cross = Math.max(0, 4 * (traces[2] / traces[0] - Math.pow(traces[1] / traces[0], 2)));
    double shrink = Math.sqrt(2 * rest.trace(2) / (2 * rest.trace(2) + cross));
    double end = Math.sqrt(Math.max(0, most));
    double within =
        RULE.integrate(
            share -> {
              double burden = Math.pow(end * share, 2);
              double room = Double.MAX_VALUE;
              for (int index = 0; index < RHO.length; index++) {
                room =
                    Math.min(room, (quantiles[index] - slopes[index] * burden) / (1 - RHO[index]));
              }
              return rest.above(rest.trace(1) + (room - rest.trace(1)) * shrink)
                  * Math.exp(-burden / 2);
            });
    double chance = 2 * Special.normal(-end) + within * end * Math.sqrt(2 / Math.PI);
    return Math.min(1, Math.max(least, Math.min(least * RHO.length, chance)));
  }
}
