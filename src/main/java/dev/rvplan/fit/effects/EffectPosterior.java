package dev.rvplan.fit.effects;

import dev.rvplan.common.Interval;
import dev.rvplan.numerics.Special;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/** Each gene's effect in one mask, given its own results and the fitted distribution. */
public final class EffectPosterior {
  /** A step of the grid is cut into so many for a gene's own estimate. */
  private static final int FINER = 9;

  private static final double NEGLIGIBLE = 0.005;

  private final MaskEffects fit;
  private final EffectPrior prior;
  private final double[][] byStratum;
  private final double[] inflations;
  private final double[] parameters;
  private final Likelihoods likelihoods;

  public EffectPosterior(MaskEffects fit) {
    this.fit = fit;
    prior = new EffectPrior(new EffectGrid(fit.evidence().kind()), fit.evidence());
    parameters = fit.parameters().stream().mapToDouble(Double::doubleValue).toArray();
    byStratum = prior.chances(parameters);
    inflations = fit.inflations().stream().mapToDouble(Interval::estimate).toArray();
    likelihoods = new Likelihoods(fit.evidence(), prior.grid, inflations);
  }

  public MaskEffects fit() {
    return fit;
  }

  public EffectGrid grid() {
    return prior.grid;
  }

  /** The chance that any gene has an effect in the mask. */
  public double credence() {
    return Special.logistic(fit.logBayesFactor() - Math.log(prior.grid.tuning.doubt()));
  }

  /** A quantity that is 0 if no gene has an effect, from its value if some have. */
  Interval averaged(Interval ifAny) {
    boolean open = credence() < 0.975;
    return new Interval(
        credence() * ifAny.estimate(),
        Math.min(open ? 0 : credence() * ifAny.estimate(), ifAny.low()),
        Math.max(open ? 0 : credence() * ifAny.estimate(), ifAny.high()));
  }

  /** The same number for genes of about the same score. */
  public long constraintClass(int gene) {
    return prior.constraintClass(gene);
  }

  /** The chance of each of the grid's effects, if any gene has one. */
  public double[] of(int gene) {
    double[] chances = new double[prior.grid.count()];
    likelihoods.posterior(gene, byStratum[prior.stratum(gene)], chances);
    return chances;
  }

  /**
   * What a gene's expected total of carriers is multiplied by if it has an effect: the formula of
   * Robbins (1956). Strong effects are commoner where carriers are few, so such a gene was more
   * likely lucky in its total than unlucky.
   */
  public double totalGiven(int gene, int point) {
    return prior.withOneMore(gene, point, parameters);
  }

  /** The chance that the gene's effect is large enough to matter. */
  public double risk(int gene) {
    double[] chances = of(gene);
    return credence()
        * IntStream.range(0, chances.length)
            .filter(prior.grid::matters)
            .mapToDouble(point -> chances[point])
            .sum();
  }

  /**
   * A sum over genes of posterior means, which keeps its gradient in the distribution's parameters.
   * Its variance follows by the delta method.
   */
  public final class Sum {
    private final double[] gradient = new double[prior.parameters()];

    /** Adds the dependence of a gene's mean of some values, one for each effect. */
    public void add(int gene, double[] chances, double[] values, double weight) {
      double mean = 0;
      for (int point = 0; point < chances.length; point++) {
        mean += chances[point] * values[point];
      }
      double[] departures = new double[chances.length];
      for (int point = 0; point < chances.length; point++) {
        departures[point] = weight * chances[point] * (values[point] - mean);
      }
      double[] own = new double[gradient.length];
      prior.features(prior.stratum(gene), departures, own);
      for (int j = 0; j < own.length; j++) {
        gradient[j] += own[j];
      }
    }

    public double variance() {
      double sum = 0;
      for (int cell = 0; cell < fit.covariance().size(); cell++) {
        sum +=
            fit.covariance().get(cell)
                * gradient[cell / gradient.length]
                * gradient[cell % gradient.length];
      }
      return sum;
    }
  }

  /**
   * A gene's posterior mean of β or the log ratio, which is free of the winner's curse, with the
   * central 95% of its posterior.
   */
  public Interval effect(int gene) {
    double[] chances = of(gene);
    double[] own = byStratum[prior.stratum(gene)];
    // A well-measured effect can be narrower than a step, so the likely steps are cut finer.
    int top = Special.order(chances)[chances.length - 1];
    int parts = top > 0 && chances[top] > 0.2 ? FINER : 1;
    int[] points =
        IntStream.range(0, chances.length)
            .filter(
                point ->
                    parts == 1 || chances[point] > NEGLIGIBLE / FINER || Math.abs(point - top) == 1)
            .toArray();
    double[] effects = new double[points.length * parts];
    Arrays.setAll(
        effects,
        i ->
            parts == 1
                ? prior.grid.effect(i)
                : prior.grid.effect(points[i / parts], (i % parts + 0.5) / parts - 0.5));
    double[] weights = chances;
    if (parts > 1) {
      double[] logs =
          Likelihoods.logs(fit.evidence(), gene, new EffectGrid.Points(effects), inflations);
      double most = StatUtils.max(logs);
      Arrays.setAll(logs, i -> own[points[i / parts]] * Math.exp(logs[i] - most) + 1e-300);
      weights = MathArrays.normalizeArray(logs, 1);
    }
    double mean = MathArrays.linearCombination(weights, effects);
    double low = mean;
    double high = mean;
    double below = 0;
    for (int i : Special.order(effects)) {
      if (below < 0.975 && below + weights[i] > 0.025) {
        low = Math.min(low, effects[i]);
        high = Math.max(high, effects[i]);
      }
      below += weights[i];
    }
    return averaged(new Interval(mean, low, high));
  }
}
