package dev.rvplan.numerics;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.EigenDecomposition;

/**
 * Nodes and weights for E f(X) with X ~ Binomial(n, p), at a cost that does not grow with n.
 *
 * <p>When X stays well above the counts that f is about, f is smooth there and a few nodes of the
 * Gauss rule for the binomial (the zeros of a Krawtchouk polynomial) are enough. Otherwise the rule
 * is the plain sum over the values that matter.
 */
public final class BinomialRule {
  private static final double NEGLIGIBLE = 1e-15;
  private static final double GAUSS_ERROR = 1e-11;
  private static final int MOST_NODES = 12;
  private static final double LEAST_GAUSS_MEAN = 30;

  private final double[] values;
  private final double[] weights;

  private BinomialRule(double[] values, double[] weights) {
    this.values = values;
    this.weights = weights;
  }

  /** The rule for functions that behave like C(X, k), times a slow factor, for k up to degree. */
  public static BinomialRule of(long n, double p, int degree) {
    double mean = n * p;
    double variance = mean * (1 - p);
    if (variance < NEGLIGIBLE && (p > 0.5 || mean == 0)) {
      return new BinomialRule(new double[] {mean == 0 ? 0 : (double) n}, new double[] {1});
    }
    boolean smooth = mean >= LEAST_GAUSS_MEAN && mean - 5 * Math.sqrt(variance) > 1.25 * degree + 2;
    return smooth ? gauss(n, p, nodesNeeded(variance / (mean * mean), degree)) : sum(n, p, degree);
  }

  private static int nodesNeeded(double relativeVariance, int degree) {
    double powerLawError = 1;
    double polynomialError = 1;
    for (int m = 1; m < MOST_NODES; m++) {
      powerLawError *= m * relativeVariance;
      polynomialError *= relativeVariance * (degree + 2) * (degree + 2) / (4 * m - 2);
      if (m > 1 && Math.max(powerLawError, polynomialError) < GAUSS_ERROR) {
        return m;
      }
    }
    return MOST_NODES;
  }

  /** Golub and Welsch's method, with the nodes measured from the mean. */
  private static BinomialRule gauss(long n, double p, int nodes) {
    double[] diagonal = new double[nodes];
    double[] beside = new double[nodes - 1];
    for (int i = 1; i < nodes; i++) {
      diagonal[i] = i * (1 - 2 * p);
      beside[i - 1] = Math.sqrt(i * p * (1 - p) * (n - i + 1));
    }
    EigenDecomposition jacobi = new EigenDecomposition(diagonal, beside);
    double[] values = new double[nodes];
    double[] weights = new double[nodes];
    for (int i = 0; i < nodes; i++) {
      values[i] = n * p + jacobi.getRealEigenvalue(i);
      weights[i] = Math.pow(jacobi.getEigenvector(i).getEntry(0), 2);
    }
    return new BinomialRule(values, weights);
  }

  private static BinomialRule sum(long n, double p, int degree) {
    double odds = p / (1 - p);
    long mode = Math.min(n, (long) ((n + 1) * p));
    long low = mode;
    double term = 1;
    for (; low > 0 && term > NEGLIGIBLE; low--) {
      term *= low / (odds * (n - low + 1));
    }
    DoubleStream.Builder terms = DoubleStream.builder();
    double reference = 0;
    for (long x = low; x <= n && term > NEGLIGIBLE * reference; x++) {
      terms.add(term);
      if (x == Math.max(mode, Math.max(degree, 1))) {
        reference = term;
      }
      term *= odds * (n - x) / (x + 1);
    }
    double[] weights = terms.build().toArray();
    double total = Arrays.stream(weights).sum();
    double[] values = new double[weights.length];
    for (int i = 0; i < weights.length; i++) {
      values[i] = (double) (low + i);
      weights[i] /= total;
    }
    return new BinomialRule(values, weights);
  }

  public int size() {
    return values.length;
  }

  public double value(int node) {
    return values[node];
  }

  public double weight(int node) {
    return weights[node];
  }
}
