package dev.rvplan.numerics;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.analysis.solvers.UnivariateSolverUtils;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * Tails of the non-central t distribution, T = (Z + δ) / S with S² = χ²(df) / df.
 *
 * <p>P(T &gt; t) = E Φ(δ − tS) is integrated over ln S, in log space and around the integrand's
 * peak. Results are probits, so that powers of 1 − 10⁻⁵⁰⁰ and 1 − 10⁻⁶⁰⁰ still differ.
 */
public final class NoncentralT {
  private static final int MOST_HALVINGS = 12;

  /** Each halving squares the error of a double-exponential rule, so this leaves about 1e-12. */
  private static final double SETTLED = 1e-7;

  private NoncentralT() {}

  /** The t that a central t variable exceeds with the given probability. */
  public static double critical(double df, double probability) {
    double z = -Special.probit(probability);
    double zz = z * z;
    if (df < 200 + 30 * zz) {
      return TDistribution.of(df).inverseSurvivalProbability(probability);
    }
    // Fisher's expansion in 1 / df, which from here on is good to ten digits and far quicker.
    double[] terms = {
      (zz + 1) / 4,
      ((5 * zz + 16) * zz + 3) / 96,
      (((3 * zz + 19) * zz + 17) * zz - 15) / 384,
      ((((79 * zz + 776) * zz + 1482) * zz - 1920) * zz - 945) / 92160
    };
    return z * (1 + (terms[0] + (terms[1] + (terms[2] + terms[3] / df) / df) / df) / df);
  }

  /** Φ⁻¹ of P(T &gt; t). */
  public static double probitAbove(double df, double noncentrality, double t) {
    return noncentrality < t
        ? Special.probitOfLog(logMean(df, noncentrality, -t))
        : -Special.probitOfLog(logMean(df, -noncentrality, t));
  }

  /** Φ⁻¹ of the chance of either of two events that exclude each other, given their probits. */
  public static double probitOfEither(double first, double second) {
    double larger = Math.max(first, second);
    double smaller = Math.min(first, second);
    if (larger < 0) {
      double log = Special.logNormal(larger);
      return Special.probitOfLog(log + Math.log1p(Math.exp(Special.logNormal(smaller) - log)));
    }
    double logMiss = Special.logNormal(-larger);
    double share = Math.min(Math.exp(Special.logNormal(smaller) - logMiss), 1 - 1e-9);
    return -Special.probitOfLog(logMiss + Math.log1p(-share));
  }

  /** ln E Φ(a + bS). */
  private static double logMean(double df, double a, double b) {
    double peak = peak(df, a, b);
    double width = Math.min(1, 1 / Math.sqrt(Math.max(-curvature(df, a, b, Math.exp(peak)), 1e-9)));
    double top = logIntegrand(df, a, b, peak);
    DoubleUnaryOperator mapped =
        x -> {
          double e = Math.exp(x);
          return Math.exp(logIntegrand(df, a, b, peak + width * (e - 1 / e)) - top) * (e + 1 / e);
        };
    double step = 0.4;
    double sum = mapped.applyAsDouble(0) + outwards(mapped, step, step);
    for (int i = 0; i < MOST_HALVINGS; i++) {
      double between = outwards(mapped, step / 2, step);
      boolean settled = Math.abs(between - sum) < SETTLED * sum;
      sum += between;
      step /= 2;
      if (settled) {
        break;
      }
    }
    return Math.min(0, top + Math.log(sum * step * width) + logDensityAtOne(df));
  }

  private static double outwards(DoubleUnaryOperator f, double first, double step) {
    double sum = 0;
    for (int side = -1; side <= 1; side += 2) {
      double term = 1;
      for (int i = 0; term > 1e-15; i++) {
        term = f.applyAsDouble(side * (first + i * step));
        sum += term;
      }
    }
    return sum;
  }

  private static double logIntegrand(double df, double a, double b, double u) {
    double excess = Math.expm1(u);
    return df * (u - excess - 0.5 * excess * excess) + Special.logNormal(a + b * Math.exp(u));
  }

  /** Where the integrand's slope is 0, to within a hundredth of its width. */
  private static double peak(double df, double a, double b) {
    UnivariateFunction slope =
        u -> {
          double s = Math.exp(u);
          return df * (1 - s * s) + b * s * Special.logNormalSlope(a + b * s);
        };
    double[] ends = UnivariateSolverUtils.bracket(slope, 0, -80, 40, 1 / Math.sqrt(df), 3, 200);
    return new BrentSolver(0.01 / Math.sqrt(df + b * b)).solve(200, slope, ends[0], ends[1]);
  }

  private static double curvature(double df, double a, double b, double s) {
    double z = a + b * s;
    double mills = Special.logNormalSlope(z);
    double bend = z < -1e3 ? 1 : mills * (z + mills);
    return -2 * df * s * s + b * s * mills - b * b * s * s * bend;
  }

  private static double logDensityAtOne(double df) {
    double half = df / 2;
    return half < 100
        ? Math.log(2) + half * (Math.log(half) - 1) - LogGamma.value(half)
        : 0.5 * Math.log(df / Math.PI) - (1 - 1 / (30 * half * half)) / (12 * half);
  }
}
