package dev.rvplan.fit.effects;

import dev.rvplan.common.Interval;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The inflations of all waves at which a profile likelihood, times their priors, is greatest. */
final class Calibration {
  /** The step in the log inflation at which the likelihood's curvature is measured. */
  private static final double PROBE = 0.03;

  private static final int MOST_ROUNDS = 5;

  /** A round moves by so many small steps at most. */
  private static final int STEPS = 400;

  private static final double STEP = 1e-3;

  /** The log posterior there. The likelihood was last evaluated there too. */
  final double height;

  private final List<Inflation> beliefs;
  private final ToDoubleFunction<double[]> logLikelihood;
  private final double[] variances;
  private double[] logs;

  /**
   * The waves' ratios are known far better than their common level, so all are moved together
   * before and after each is moved alone.
   */
  Calibration(List<Inflation> beliefs, ToDoubleFunction<double[]> logLikelihood) {
    this.beliefs = beliefs;
    this.logLikelihood = logLikelihood;
    logs = beliefs.stream().mapToDouble(belief -> belief.start).toArray();
    variances = new double[logs.length];
    if (logs.length > 1) {
      climb(any -> true);
      Arrays.fill(variances, 0);
      IntStream.range(0, logs.length).forEach(wave -> climb(other -> other == wave));
    }
    climb(any -> true);
    height = logPrior(logs) + likelihood(logs);
  }

  private void climb(IntPredicate moves) {
    DoubleFunction<double[]> moved =
        by ->
            IntStream.range(0, logs.length)
                .mapToDouble(wave -> logs[wave] + (moves.test(wave) ? by : 0))
                .toArray();
    for (int round = 1; ; round++) {
      double below = likelihood(moved.apply(-PROBE));
      double middle = likelihood(logs);
      double above = likelihood(moved.apply(PROBE));
      double slope = (above - below) / (2 * PROBE);
      double bend = Math.max(0, 2 * middle - above - below) / (PROBE * PROBE);
      double move =
          IntStream.rangeClosed(-STEPS, STEPS)
              .mapToObj(step -> step * STEP)
              .max(
                  Comparator.comparingDouble(
                      by -> slope * by - bend * by * by / 2 + logPrior(moved.apply(by))))
              .orElseThrow();
      logs = moved.apply(move);
      if (Math.abs(move) < 3 * PROBE || round == MOST_ROUNDS) {
        Arrays.setAll(variances, wave -> variances[wave] + (moves.test(wave) ? 1 / (bend + 4) : 0));
        return;
      }
    }
  }

  private double likelihood(double[] at) {
    return logLikelihood.applyAsDouble(Arrays.stream(at).map(Math::exp).toArray());
  }

  private double logPrior(double[] at) {
    return IntStream.range(0, at.length)
        .mapToDouble(wave -> beliefs.get(wave).logPrior(at[wave]))
        .sum();
  }

  List<Interval> inflations() {
    return IntStream.range(0, logs.length)
        .mapToObj(wave -> Interval.logNormal(Math.exp(logs[wave]), Math.sqrt(variances[wave])))
        .toList();
  }
}
