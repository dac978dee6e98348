package dev.rvplan.design.search;

import dev.rvplan.numerics.IntegerBisection;
import dev.rvplan.numerics.Special;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.TestMethod;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * Solves for what a gene of known frequency needs to reach a power: people, effect or frequency.
 */
public final class Calculator {
  /** The largest odds ratio, and the reciprocal of the smallest, that is taken or offered. */
  public static final double MOST_ODDS_RATIO = 1e4;

  /** The same for an effect on a measured trait, in standard deviations. */
  public static final double MOST_BETA = 100;

  private static final double LEAST_FREQUENCY = 1e-10;
  private static final double MOST_FREQUENCY = 0.5;

  /** Every size is accounted for up to the reciprocal of this. */
  private static final double LEAST_STEP = 1e-5;

  private static final int DIGITS = 5;

  private final AssociationTest test;
  private final double target;

  public Calculator(AssociationTest test, double target) {
    this.test = test;
    this.target = target;
  }

  private double margin(double power) {
    return Special.probit(Special.clamp(power, 1e-300, 1 - 1e-15)) - Special.probit(target);
  }

  /**
   * The smallest size that reaches the target. For a discrete test, it must stay there while it
   * grows by a further quarter.
   */
  public OptionalInt size(IntToDoubleFunction power, int least, int most) {
    Int2DoubleOpenHashMap known = new Int2DoubleOpenHashMap();
    IntToDoubleFunction margin =
        size -> known.computeIfAbsent(size, (int key) -> margin(power.applyAsDouble(key)));
    int tooFew = least - 1;
    int enough = least;
    while (margin.applyAsDouble(enough) < 0) {
      if (enough == most) {
        return OptionalInt.empty();
      }
      tooFew = enough;
      enough = (int) Math.min(most, 2L * enough);
    }
    int first = IntegerBisection.last(size -> margin.applyAsDouble(size) >= 0, enough, tooFew);
    return test.method().is(TestMethod.Trait.DISCRETE)
        ? Sawtooth.steadyFrom(margin, first, most, LEAST_STEP)
        : OptionalInt.of(first);
  }

  /** The odds ratio nearest to 1, above it or below, that reaches the target. */
  public OptionalDouble oddsRatio(DoubleUnaryOperator power, boolean protective) {
    DoubleUnaryOperator ratio = log -> Math.exp((protective ? -1 : 1) * Math.exp(log));
    return solve(
        ratio,
        power,
        Math.log(1e-5),
        Math.log(Math.log(MOST_ODDS_RATIO)),
        protective ? RoundingMode.DOWN : RoundingMode.UP);
  }

  /** The least positive effect on a measured trait that reaches the target. */
  public OptionalDouble beta(DoubleUnaryOperator power) {
    return solve(Math::exp, power, Math.log(1e-5), Math.log(MOST_BETA), RoundingMode.UP);
  }

  /** The least cumulative frequency that reaches the target. */
  public OptionalDouble frequency(DoubleUnaryOperator power) {
    return solve(
        Math::exp, power, Math.log(LEAST_FREQUENCY), Math.log(MOST_FREQUENCY), RoundingMode.UP);
  }

  /**
   * Walks up a scale to the first value that is enough, since power falls again once nearly
   * everyone is a carrier. The answer is rounded to the side that keeps the target.
   */
  private OptionalDouble solve(
      DoubleUnaryOperator scale,
      DoubleUnaryOperator power,
      double from,
      double to,
      RoundingMode outwards) {
    DoubleUnaryOperator gap = scale.andThen(power).andThen(this::margin);
    double low = from;
    double high = from;
    while (gap.applyAsDouble(high) < 0) {
      if (high >= to) {
        return OptionalDouble.empty();
      }
      low = high;
      high = Math.min(to, high + 0.7);
    }
    double root =
        low == high ? low : new BrentSolver(1e-8).solve(200, gap::applyAsDouble, low, high) + 1e-7;
    return OptionalDouble.of(
        BigDecimal.valueOf(scale.applyAsDouble(root))
            .round(new MathContext(DIGITS, outwards))
            .doubleValue());
  }
}
