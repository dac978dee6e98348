package dev.rvplan.power;

import dev.rvplan.numerics.Special;
import it.unimi.dsi.fastutil.doubles.Double2DoubleOpenHashMap;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * The saddlepoint approximation to {@link SkatTail}. Its evidence against the null is a sum over
 * variants, which is what a formula for power needs. It is within a factor of two of the exact tail
 * while the arms are about equal.
 */
final class SkatSaddlepoint {
  private static final double DEVIATIONS = 7;

  private final int[] copies;
  private final double[] squaredWeights;
  private final double caseShare;
  private final double[][] values;
  private final double[][] chances;
  private final double[] largest;

  /** Each kind's cumulant generating function at the last tilt, and its two derivatives. */
  private final double[][] generating;

  /** The null for variants with these distinct totals, in increasing order. */
  SkatSaddlepoint(AssociationTest test, int[] copies, long draws, double caseShare) {
    this.copies = copies;
    this.caseShare = caseShare;
    squaredWeights =
        Arrays.stream(copies)
            .mapToDouble(total -> Math.pow(test.weight(total, draws), 2))
            .toArray();
    values = new double[copies.length][];
    chances = new double[copies.length][];
    largest = new double[copies.length];
    generating = new double[copies.length][3];
    for (int kind = 0; kind < copies.length; kind++) {
      BinomialSplit split = new BinomialSplit(copies[kind], caseShare, DEVIATIONS);
      int own = kind;
      values[kind] =
          Arrays.stream(split.inCases).mapToDouble(inCases -> term(own, inCases)).toArray();
      chances[kind] = split.chances;
      largest[kind] = Math.max(values[kind][0], values[kind][values[kind].length - 1]);
    }
  }

  int kindOf(int total) {
    return Arrays.binarySearch(copies, total);
  }

  int kinds() {
    return copies.length;
  }

  /** One variant's term of Q. */
  double term(int kind, int inCases) {
    double excess = inCases - copies[kind] * caseShare;
    return squaredWeights[kind] * excess * excess;
  }

  /** The mean, variance and third cumulant of one variant's term. */
  double[] cumulants(int kind) {
    double mean = RareCells.moment(chances[kind], values[kind], 1);
    double[] centred = Arrays.stream(values[kind]).map(value -> value - mean).toArray();
    return new double[] {
      mean, RareCells.moment(chances[kind], centred, 2), RareCells.moment(chances[kind], centred, 3)
    };
  }

  double generating(int kind, int derivative) {
    return generating[kind][derivative];
  }

  /**
   * The point of Q's distribution that a tilt makes typical.
   *
   * @param evidence tilt × Q − K(tilt), which bounds −ln p from below
   * @param z the normal score of Q's upper tail
   */
  record Point(double tilt, double q, double variance, double evidence, double z) {}

  /** The point at a tilt, for so many variants of each kind. */
  Point at(double tilt, double[] variants) {
    double total = 0;
    double q = 0;
    double variance = 0;
    for (int kind = 0; kind < copies.length; kind++) {
      double sum = 0;
      double first = 0;
      double second = 0;
      for (int node = 0; variants[kind] > 0 && node < values[kind].length; node++) {
        double below = values[kind][node] - largest[kind];
        double weight = chances[kind][node] * Math.exp(tilt * below);
        sum += weight;
        first += weight * below;
        second += weight * below * below;
      }
      if (sum > 0) {
        double[] own = generating[kind];
        own[0] = tilt * largest[kind] + Math.log(sum);
        own[1] = largest[kind] + first / sum;
        own[2] = Math.max(0, second / sum - first * first / (sum * sum));
        total += variants[kind] * own[0];
        q += variants[kind] * own[1];
        variance += variants[kind] * own[2];
      }
    }
    double evidence = Math.max(tilt * q - total, 1e-12);
    double w = Math.sqrt(2 * evidence);
    // Barndorff-Nielsen's form fails near Q's largest value, where Chernoff's bound becomes exact.
    double z =
        Math.max(
            w + Math.log(Math.max(tilt * Math.sqrt(variance), 1e-300) / w) / w,
            -Special.probitOfLog(-evidence));
    return new Point(tilt, q, variance, evidence, z);
  }

  /**
   * The point at which a measure, which rises with the tilt, reaches a target; or the most extreme
   * one worth taking, if it never does.
   */
  Point solve(double[] variants, ToDoubleFunction<Point> measure, double target, double guess) {
    int top = variants.length - 1;
    while (top > 0 && variants[top] == 0) {
      top--;
    }
    double most = 40 / squaredWeights[top];
    Double2DoubleOpenHashMap gaps = new Double2DoubleOpenHashMap();
    DoubleUnaryOperator gap =
        tilt ->
            gaps.computeIfAbsent(
                tilt, (double key) -> measure.applyAsDouble(at(key, variants)) - target);
    double near = Math.min(most, guess > 0 ? guess : 1 / (squaredWeights[top] * copies[top]));
    boolean rises = gap.applyAsDouble(near) < 0;
    double far = near;
    for (int step = 0;
        step < 40 && gap.applyAsDouble(far) < 0 == rises && !(rises && far >= most);
        step++) {
      double stride = guess > 0 && step == 0 ? 1.2 : 2;
      near = far;
      far = rises ? Math.min(most, far * stride) : far / stride;
    }
    return at(
        gap.applyAsDouble(far) < 0 == rises
            ? far
            : new BrentSolver(1e-4, 1e-300, 0)
                .solve(200, gap::applyAsDouble, Math.min(near, far), Math.max(near, far)),
        variants);
  }
}
