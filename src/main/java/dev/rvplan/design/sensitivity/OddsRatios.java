package dev.rvplan.design.sensitivity;

import dev.rvplan.model.Effect;
import dev.rvplan.model.EffectScale;
import dev.rvplan.model.Inheritance;
import dev.rvplan.model.Phenotype;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.jspecify.annotations.Nullable;

/** The odds ratios to try, outwards from 1 in the direction of an assumed effect. */
public final class OddsRatios {
  private static final double LEAST_LOG = 0.002;

  /** No odds ratio beyond about 150 is offered as detectable, unless the assumed one is near it. */
  private static final double MOST_LOG = 5;

  /** The ends of a ladder of relative risks, or of a recessive gene's odds ratios. */
  private static final double LEAST_EXCESS = 0.2;

  private static final double MOST_RISK = 1e4;

  private OddsRatios() {}

  /**
   * From about 1.05 to the largest, evenly in the logarithm of the log odds ratio. Risks that run
   * into the thousands are even in the logarithm of their excess instead.
   */
  public static double[] ladder(Effect effect, int steps) {
    double most = mostLog(effect);
    return IntStream.range(0, steps)
        .mapToDouble(step -> 1 - step / (steps - 1.0))
        .map(
            left ->
                isRisk(effect)
                    ? 1 + Math.expm1(most) * Math.pow(LEAST_EXCESS / Math.expm1(most), left)
                    : at(effect, Math.log(most) - Math.log(100) * left))
        .toArray();
  }

  private static boolean isRisk(Effect effect) {
    EffectScale scale = effect.phenotype().scale();
    return effect.oddsRatio() >= 1
        && scale != EffectScale.BETA
        && (scale != EffectScale.ODDS_RATIO
            || effect.phenotype().inheritance() != Inheritance.DOMINANT);
  }

  /** The logarithm of the largest factor that is tried. */
  private static double mostLog(Effect effect) {
    double own = Math.abs(Math.log(effect.oddsRatio()));
    Phenotype phenotype = effect.phenotype();
    boolean bounded =
        phenotype.scale() == EffectScale.CASE_SHARE
            || (phenotype.prevalence() > 0 && phenotype.scale() != EffectScale.ODDS_RATIO);
    return phenotype.measured()
        ? MOST_LOG
        : !isRisk(effect)
            ? Math.max(MOST_LOG, own + 1)
            : bounded
                ? Math.max(2 * LEAST_EXCESS, Math.log(phenotype.greatestFactor()))
                : Math.max(Math.log(MOST_RISK), own + 1);
  }

  /**
   * An odds ratio, and others on its side of 1 from well below to well above both it and a second.
   * None around an odds ratio of 1, which has no side.
   */
  static double[] spanning(Effect like, double own, double other, int steps) {
    double log = Math.abs(Math.log(own));
    if (log < LEAST_LOG) {
      return new double[0];
    }
    double low = 0.3 * Math.min(log, Math.abs(Math.log(other)));
    double high = Math.min(mostLog(like), 1.5 * Math.max(log, Math.abs(Math.log(other))));
    return DoubleStream.concat(
            DoubleStream.of(own),
            IntStream.range(0, steps)
                .mapToDouble(step -> low * Math.pow(high / low, step / (steps - 1.0)))
                .filter(each -> Math.abs(each / log - 1) > 0.03)
                .map(each -> Math.pow(own, each / log)))
        .sorted()
        .toArray();
  }

  private static double at(Effect effect, double logLog) {
    return Math.exp((effect.oddsRatio() < 1 ? -1 : 1) * Math.exp(logLog));
  }

  /** The one nearest 1 at which the power reaches a target; null if none does. */
  static @Nullable Double smallest(Effect effect, DoubleUnaryOperator power, double target) {
    DoubleUnaryOperator gap = logLog -> power.applyAsDouble(at(effect, logLog)) - target;
    double most = mostLog(effect);
    double high = Math.log(Math.max(0.1, Math.min(most, Math.abs(Math.log(effect.oddsRatio())))));
    double low = high;
    // Power need not keep rising: a huge effect makes its variants too common to count as rare.
    while (gap.applyAsDouble(high) < 0) {
      if (high >= Math.log(most)) {
        return null;
      }
      low = high;
      high = Math.min(Math.log(most), high + 0.35);
    }
    while (low == high) {
      if (high < Math.log(LEAST_LOG)) {
        return at(effect, high);
      }
      low = high - 0.5;
      high = gap.applyAsDouble(low) >= 0 ? low : high;
    }
    return at(effect, new BrentSolver(1e-3).solve(100, gap::applyAsDouble, low, high));
  }
}
