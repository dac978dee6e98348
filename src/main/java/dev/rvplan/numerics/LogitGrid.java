package dev.rvplan.numerics;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A trapezoid rule for ∫ f(θ) θ^(p−2) (1−θ)^(q−1) dθ on (0, 1), where f vanishes like θ at 0.
 *
 * <p>Nodes are evenly spaced in logit θ where f changes, and spread double-exponentially towards
 * both singular ends. Far out f is linear in θ on the left and constant on the right, so the nodes
 * there lend their weight to the outermost one at which f is evaluated. That keeps p and q down to
 * 10⁻⁶ exact without evaluating f at frequencies that underflow.
 */
public final class LogitGrid {
  /** How far past each end of the even part, in the rule's own variable, f is still evaluated. */
  private static final double EVALUATED = 3.4;

  private static final double SUMMED = 18;

  private static final int MOST_BANDS = 256;
  private static final Map<List<Integer>, LogitGrid> KEPT = new ConcurrentHashMap<>();

  private final double[] logFrequency;
  private final double[] logComplement;
  private final double[] logStep;
  private final double[] frequency;
  private final double[] complement;
  private final int first;
  private final Map<Double, double[]> bands = new ConcurrentHashMap<>();

  private LogitGrid(double low, double high, double step) {
    int tail = (int) Math.ceil(SUMMED / step);
    int all = 2 * tail + (int) Math.ceil((high - low) / step) + 1;
    first = tail - (int) Math.ceil(EVALUATED / step);
    logFrequency = new double[all];
    logComplement = new double[all];
    logStep = new double[all];
    for (int i = 0; i < all; i++) {
      double u = low + (i - tail) * step;
      double left = Math.exp(low - u);
      double right = Math.exp(u - high);
      double x = u - left + right;
      double rest = Math.log1p(Math.exp(-Math.abs(x)));
      logFrequency[i] = Math.min(x, 0) - rest;
      logComplement[i] = Math.min(-x, 0) - rest;
      logStep[i] = Math.log(step * (1 + left + right));
    }
    frequency = Arrays.stream(logFrequency, first, all - first).map(Math::exp).toArray();
    complement = Arrays.stream(logComplement, first, all - first).map(Math::exp).toArray();
  }

  /**
   * A grid for functions that change at frequencies from 1 / rareScale to 1 − 1 / commonScale, and
   * whose sharpest peak is that of a binomial term with the given number of copies.
   */
  public static LogitGrid covering(double rareScale, double commonScale, int copies) {
    int low = -(int) Math.ceil(Math.log(1 + rareScale)) - 2;
    int high = (int) Math.ceil(Math.log(1 + commonScale));
    int density = (int) Math.ceil(4 * Math.sqrt(copies + 4.0));
    if (KEPT.size() > 256) {
      KEPT.clear();
    }
    return KEPT.computeIfAbsent(
        List.of(low, high, density), key -> new LogitGrid(low, high, 3.6 / density));
  }

  public int size() {
    return frequency.length;
  }

  /** θ at a node. */
  public double frequency(int node) {
    return frequency[node];
  }

  /** 1 − θ at a node, exact where θ rounds to 1. */
  public double complement(int node) {
    return complement[node];
  }

  /** Adds each node's weight under the density exp(logScale) θ^(p−2) (1−θ)^(q−1). */
  public void addWeights(double logScale, double p, double q, double[] weights) {
    int last = first + size() - 1;
    for (int i = first; i <= last; i++) {
      weights[i - first] += Math.exp(logScale + logWeight(i, p, q));
    }
    for (int i = first - 1; i >= 0 && p * (logFrequency[i] - logFrequency[first]) > -60; i--) {
      weights[0] += Math.exp(logScale + p * logFrequency[i] + logStep[i] - logFrequency[first]);
    }
    for (int i = last + 1; i < logStep.length && q * logComplement[i] > -60; i++) {
      weights[size() - 1] += Math.exp(logScale + logWeight(i, p, q));
    }
  }

  /** Adds the weights of the density ∝ (1−θ)^(q−1), scaled so that the nodes give ∫ θ = mass. */
  public void addBand(double mass, double q, double[] weights) {
    if (bands.size() > MOST_BANDS) {
      bands.clear();
    }
    double[] unit = bands.computeIfAbsent(q, this::unitBand);
    for (int node = 0; node < unit.length; node++) {
      weights[node] += mass * unit[node];
    }
  }

  private double[] unitBand(double q) {
    double[] unit = new double[size()];
    addWeights(2 * Math.log1p(q), 2, q, unit);
    double mass = 0;
    for (int node = 0; node < unit.length; node++) {
      mass += unit[node] * frequency[node];
    }
    for (int node = 0; node < unit.length; node++) {
      unit[node] /= mass;
    }
    return unit;
  }

  private double logWeight(int i, double p, double q) {
    return (p - 1) * logFrequency[i] + q * logComplement[i] + logStep[i];
  }
}
