package dev.rvplan.numerics;

import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/**
 * The distribution of Σ λ χ²(n), which is that of a quadratic form in independent normal variables.
 * Its tail is the saddlepoint approximation on a gamma base (Wood, Booth and Butler 1993), which is
 * exact for one term and keeps its relative error however far out it goes.
 */
public final class ChiSquareMixture {
  /** A term with a smaller count is rounding error, and must not set the far tail. */
  private static final double LEAST_COUNT = 1e-3;

  private final double[] scales;
  private final double[] counts;
  private final double largest;

  private ChiSquareMixture(double[] scales, double[] counts) {
    this.scales = scales;
    this.counts = counts;
    double top = 0;
    for (int i = 0; i < scales.length; i++) {
      top = counts[i] > 0 ? Math.max(top, scales[i]) : top;
    }
    largest = top;
  }

  /**
   * The form (1 − ρ) Σ x² + ρ (Σ x)², or for ρ = 1 what is left of Σ x² given Σ x. Either matrix is
   * a diagonal one changed by rank one, so its new eigenvalues are the roots of a secular equation.
   *
   * @param variances those of the x, distinct and from the largest down
   * @param counts how many x have each; at least 1, and need not be whole
   */
  public static ChiSquareMixture of(double[] variances, double[] counts, double rho) {
    int size = variances.length;
    if (rho == 0) {
      return new ChiSquareMixture(variances, counts);
    }
    double[] scales = new double[2 * size];
    double[] many = new double[2 * size];
    double total = 0;
    for (int i = 0; i < size; i++) {
      total += counts[i] * variances[i];
    }
    double shrink = rho < 1 ? 1 - rho : 1;
    for (int i = 0; i < size; i++) {
      scales[i] = shrink * variances[i];
      many[i] = counts[i] < 1 + LEAST_COUNT ? 0 : counts[i] - 1;
      if (i > 0 || rho < 1) {
        double above = i > 0 ? variances[i - 1] : variances[0] + 1.001 * total * rho / shrink;
        scales[size + i] = shrink * root(variances, counts, (1 - rho) / rho, i, above);
        many[size + i] = 1;
      }
    }
    return new ChiSquareMixture(scales, many);
  }

  /**
   * Solves Σ n v / (x − v) = target between a variance and the next, with both poles multiplied
   * out.
   */
  private static double root(
      double[] variances, double[] counts, double target, int index, double above) {
    double below = variances[index];
    return new BrentSolver(1e-6, 1e-300, 0)
        .solve(
            200,
            x -> {
              double room = index > 0 ? above - x : 1;
              double others = -target;
              for (int i = 0; i < variances.length; i++) {
                others +=
                    i == index || i == index - 1
                        ? 0
                        : counts[i] * variances[i] / (x - variances[i]);
              }
              return room * (counts[index] * below + (x - below) * others)
                  - (index > 0 ? counts[index - 1] * above * (x - below) : 0);
            },
            below,
            above);
  }

  /** Σ n λ to a power; the cumulant of that order is 2^(power − 1) (power − 1)! times it. */
  public double trace(int power) {
    return trace(0, power);
  }

  /** The same for the distribution at a tilt. */
  private double trace(double tilt, int power) {
    double sum = 0;
    for (int i = 0; i < scales.length; i++) {
      if (counts[i] > 0) {
        double scale = scales[i] / (1 - 2 * tilt * scales[i]);
        double term = counts[i];
        for (int factor = 0; factor < power; factor++) {
          term *= scale;
        }
        sum += term;
      }
    }
    return sum;
  }

  /** The chance of exceeding a value. */
  public double above(double value) {
    double mean = trace(1);
    if (value <= 1e-9 * mean || value > 2 * mean + 3000 * largest) {
      return value <= 1e-9 * mean ? 1 : 0;
    }
    // The reciprocal of the tilted mean is nearly straight in the tilt.
    double tilt =
        new BrentSolver(1e-7, 1e-12 / largest, 0)
            .solve(
                200,
                t -> value / trace(t, 1) - 1,
                value > mean ? 0 : -trace(0) / value,
                value > mean
                    ? (1 - 0.5 * Math.min(1, countOfLargest()) * largest / value) / (2 * largest)
                    : 0);
    double evidence = tilt * value;
    for (int i = 0; i < scales.length; i++) {
      evidence += counts[i] > 0 ? 0.5 * counts[i] * Math.log(1 - 2 * tilt * scales[i]) : 0;
    }
    double second = 2 * trace(tilt, 2);
    double shape = second * second * second / (16 * Math.pow(trace(tilt, 3), 2));
    double point = shape * ratioWith(Math.max(0, evidence) / shape, tilt > 0);
    double correction =
        evidence < 1e-4 ? 0 : point / Math.sqrt(shape * second) / tilt - point / (point - shape);
    return Math.max(
        0,
        Math.min(
            1,
            RegularizedGamma.Q.value(shape, point)
                + RegularizedGamma.P.derivative(shape, point) * correction));
  }

  private double countOfLargest() {
    double count = 0;
    for (int i = 0; i < scales.length; i++) {
      count += scales[i] == largest ? counts[i] : 0;
    }
    return count;
  }

  /** The r above or below 1 with r − 1 − ln r = gap. */
  private static double ratioWith(double gap, boolean above) {
    if (gap < 1e-10) {
      return 1 + (above ? 1 : -1) * Math.sqrt(2 * gap);
    }
    double near = Math.sqrt(2 * gap);
    return Math.exp(
        new BrentSolver(1e-9, 1e-300, 0)
            .solve(
                200,
                log -> Math.expm1(log) - log - gap,
                above ? Math.log1p(near) : -near - gap,
                above ? Math.log1p(near + gap) : -near));
  }

  /**
   * The value that is exceeded with this chance by the χ² of the same kurtosis (Liu et al. 2009).
   */
  public double matchedQuantile(double chance) {
    double freedom = trace(2) * trace(2) / trace(4);
    double evidence = -Math.log(chance);
    double quantile =
        new BrentSolver(1e-6, 1e-300, 0)
            .solve(
                200,
                x ->
                    Math.log(Math.max(1e-300, RegularizedGamma.Q.value(freedom / 2, x / 2)))
                        + evidence,
                0,
                freedom + 2 * Math.sqrt(freedom * evidence) + 2 * evidence);
    return trace(1) + (quantile - freedom) * Math.sqrt(trace(2) / freedom);
  }
}
