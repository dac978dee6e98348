package dev.rvplan.fit.effects;

import dev.rvplan.common.Tuning;
import dev.rvplan.model.Wave;
import dev.rvplan.numerics.Special;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.ranking.NaNStrategy;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.apache.commons.math3.util.MathArrays;

/**
 * The family of distributions that a gene's effect is drawn from: the g-modelling of Efron (2016).
 * The log odds of each effect against none are linear in the parameters. They are a smooth curve
 * over the log size, which each gene's covariates raise and tilt. The parameters have normal
 * priors, which are the penalty.
 *
 * <p>Covariates are rounded, so that genes fall into strata that share a distribution.
 */
final class EffectPrior {
  private static final double COVARIATE_STEP = 0.4;
  private static final double GENEROUS = -5;

  /** The places of the curves in {@link #basis}; local departures follow. */
  private static final int LEVEL = 0;

  private static final int SLOPE = 1;
  private static final int BEND = 2;
  private static final int PROTECTION = 3;

  /** The middles of the local departures, and their width, in standardised log size. */
  private static final double[] BUMPS = {-1.2, -0.4, 0.4, 1.2, 2};

  private static final double BUMP_WIDTH = 0.6;

  /** The places of a stratum's covariates. */
  private static final int ONE = 0;

  private static final int SCORE = 1;
  private static final int SCORE_SQUARED = 2;
  private static final int INFORMATION = 3;
  private static final int INFORMATION_SQUARED = 4;
  private static final int ELSEWHERE = 5;

  /** One parameter: the curve that it multiplies, and by which covariate. */
  private record Term(int curve, int covariate) {}

  /** In the order of {@link Tuning.Effects#prior}. */
  private static final List<Term> TERMS =
      Stream.concat(
              Stream.of(
                  new Term(LEVEL, ONE),
                  new Term(SLOPE, ONE),
                  new Term(BEND, ONE),
                  new Term(PROTECTION, ONE),
                  new Term(LEVEL, SCORE),
                  new Term(SLOPE, SCORE),
                  new Term(LEVEL, SCORE_SQUARED),
                  new Term(LEVEL, INFORMATION),
                  new Term(SLOPE, INFORMATION),
                  new Term(LEVEL, INFORMATION_SQUARED),
                  new Term(LEVEL, ELSEWHERE)),
              IntStream.rangeClosed(1, BUMPS.length)
                  .mapToObj(bump -> new Term(PROTECTION + bump, ONE)))
          .toList();

  final EffectGrid grid;

  /** By curve and point; 0 at no effect. */
  private final double[][] basis;

  private final int[] strata;

  /** For carriers: how far one more would move each gene's information. */
  private final double[] steps;

  /** By stratum. */
  private final List<double[]> covariates = new ArrayList<>();

  EffectPrior(EffectGrid grid, MaskEvidence evidence) {
    this.grid = grid;
    basis = new double[PROTECTION + 1 + BUMPS.length][grid.count()];
    for (int point = 1; point < grid.count(); point++) {
      double size = grid.standardised(point);
      basis[LEVEL][point] = 1;
      basis[SLOPE][point] = size;
      basis[BEND][point] = size * size;
      basis[PROTECTION][point] = grid.protects(point) ? 1 : 0;
      for (int bump = 0; bump < BUMPS.length; bump++) {
        basis[PROTECTION + 1 + bump][point] =
            Math.exp(-0.5 * Math.pow((size - BUMPS[bump]) / BUMP_WIDTH, 2));
      }
    }

    double[] scores =
        normalScores(evidence.scores().stream().mapToDouble(Double::doubleValue).toArray());
    double[] amounts = evidence.information();
    double[] information = normalScores(amounts);
    steps = evidence.kind() == Wave.Kind.CARRIERS ? steps(amounts, information) : new double[0];
    Map<List<Long>, Integer> known = new HashMap<>();
    strata = new int[scores.length];
    for (int gene = 0; gene < strata.length; gene++) {
      strata[gene] =
          known.computeIfAbsent(
              List.of(
                  Math.round(scores[gene] / COVARIATE_STEP),
                  Math.round(information[gene] / COVARIATE_STEP),
                  Math.round(3 * evidence.elsewhere().get(gene))),
              key -> {
                double score = COVARIATE_STEP * key.get(0);
                double informed = COVARIATE_STEP * key.get(1);
                covariates.add(
                    new double[] {
                      1, score, score * score, informed, informed * informed, key.get(2) / 3.0
                    });
                return covariates.size() - 1;
              });
    }
  }

  /** The normal quantiles of the ranks, so that no scale or outlier matters; 0 for NaN. */
  private static double[] normalScores(double[] values) {
    double known = (double) Arrays.stream(values).filter(value -> !Double.isNaN(value)).count();
    return known == 0
        ? new double[values.length]
        : Arrays.stream(new NaturalRanking(NaNStrategy.FIXED).rank(values))
            .map(
                rank ->
                    Double.isNaN(rank)
                        ? 0
                        : Special.clamp(Special.probit((rank - 0.5) / known), -2.8, 2.8))
            .toArray();
  }

  private static double[] steps(double[] totals, double[] scores) {
    TreeMap<Double, Double> known = new TreeMap<>();
    IntStream.range(0, totals.length)
        .filter(gene -> !Double.isNaN(totals[gene]))
        .forEach(gene -> known.put(totals[gene], scores[gene]));
    return IntStream.range(0, totals.length)
        .mapToDouble(
            gene ->
                Optional.ofNullable(
                        Double.isNaN(totals[gene]) ? null : known.ceilingEntry(totals[gene] + 1))
                    .map(next -> (next.getValue() - scores[gene]) / (next.getKey() - totals[gene]))
                    .orElse(0.0))
        .toArray();
  }

  /** The odds of an effect in a gene that had one more carrier, over those in this one. */
  double withOneMore(int gene, int point, double[] parameters) {
    double information = covariates.get(strata[gene])[INFORMATION];
    double change = 0;
    for (int j = 0; steps.length > 0 && j < parameters.length; j++) {
      int covariate = TERMS.get(j).covariate();
      change +=
          covariate != INFORMATION && covariate != INFORMATION_SQUARED
              ? 0
              : parameters[j]
                  * basis[TERMS.get(j).curve()][point]
                  * steps[gene]
                  * (covariate == INFORMATION ? 1 : 2 * information + steps[gene]);
    }
    return Math.exp(Math.min(change, 0.5));
  }

  int parameters() {
    return TERMS.size();
  }

  int strata() {
    return covariates.size();
  }

  long constraintClass(int gene) {
    return Math.round(covariates.get(strata[gene])[SCORE] / COVARIATE_STEP);
  }

  int stratum(int gene) {
    return strata[gene];
  }

  double[] means() {
    return each(grid.tuning.prior().means());
  }

  /**
   * Where a fit starts. Far below the truth the likelihood is flat, so that is among many effects.
   */
  double[] start() {
    double[] start = means();
    start[0] = GENEROUS;
    return start;
  }

  double[] deviations() {
    return each(grid.tuning.prior().deviations());
  }

  /** The last value serves all local departures. */
  private static double[] each(List<Double> values) {
    return IntStream.range(0, TERMS.size())
        .mapToDouble(j -> values.get(Math.min(j, values.size() - 1)))
        .toArray();
  }

  /** What each parameter is multiplied by in the log odds of an effect. */
  void features(int stratum, int point, double[] into) {
    double[] own = covariates.get(stratum);
    Arrays.setAll(into, j -> basis[TERMS.get(j).curve()][point] * own[TERMS.get(j).covariate()]);
  }

  /** The sum of those over all effects, with these weights. */
  void features(int stratum, double[] weights, double[] into) {
    double[] sums = new double[basis.length];
    for (int curve = 0; curve < sums.length; curve++) {
      double[] values = basis[curve];
      double sum = 0;
      for (int point = 1; point < weights.length; point++) {
        sum += values[point] * weights[point];
      }
      sums[curve] = sum;
    }
    double[] own = covariates.get(stratum);
    for (int j = 0; j < into.length; j++) {
      into[j] = sums[TERMS.get(j).curve()] * own[TERMS.get(j).covariate()];
    }
  }

  /** By stratum, the chance of each effect. */
  double[][] chances(double[] parameters) {
    double[][] chances = new double[strata()][grid.count()];
    double[] features = new double[parameters.length];
    for (int stratum = 0; stratum < chances.length; stratum++) {
      double[] own = chances[stratum];
      own[0] = 1;
      for (int point = 1; point < own.length; point++) {
        features(stratum, point, features);
        double logOdds = 0;
        for (int j = 0; j < features.length; j++) {
          logOdds += features[j] * parameters[j];
        }
        own[point] = EffectGrid.STEP * Math.exp(Special.clamp(logOdds, -200, 200));
      }
      MathArrays.scaleInPlace(1 / StatUtils.sum(own), own);
    }
    return chances;
  }
}
