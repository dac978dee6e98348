package dev.rvplan.power.counts;

import dev.rvplan.common.Tuning;
import dev.rvplan.model.Design;
import dev.rvplan.numerics.NoncentralT;
import dev.rvplan.numerics.Probits;
import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.Welch;
import dev.rvplan.numerics.WilsonHilferty;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.CalledCopies;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * Welch's t-test of a gene's allele counts. The difference of means D and its estimated variance V
 * both follow from the arms' counts, and the test rejects where D &gt; t√V. What is left of V's
 * noise is the χ² of a sample variance, which matters in small arms.
 */
final class WelchPower extends CountPower {
  private final double cases;
  private final double controls;
  private final boolean fewPeople;

  /**
   * The log of the critical t over the normal score: at the fewest and the most degrees of freedom,
   * and between them.
   */
  private final double[] inverseDegrees;

  private final double[] criticals;

  WelchPower(AssociationTest test, CountRule table, Design design) {
    super(test, table, design);
    cases = design.cases();
    controls = design.controls();
    fewPeople = design.smallestGroup() < Tuning.FEW_DEGREES;
    double first = 1.0 / (design.smallestGroup() - 1);
    double last = 1.0 / (design.people() - 2);
    inverseDegrees = new double[] {first, (first + last) / 2, last};
    criticals =
        Arrays.stream(inverseDegrees)
            .map(
                inverse ->
                    Math.abs(needed) < 1e-9 ? 0 : Math.log(test.critical(1 / inverse) / needed))
            .toArray();
  }

  /** The statistic of two arms' counts of alleles, each of which is in a person of its own. */
  static Welch of(double inCases, double inControls, Design design) {
    double cases = design.cases();
    double controls = design.controls();
    return Welch.of(
        inCases / cases - inControls / controls,
        inCases / (cases * cases),
        design.cases(),
        inControls / (controls * controls),
        design.controls());
  }

  @Override
  Welch statistic(double inCases, double inControls) {
    return of(inCases, inControls, design);
  }

  @Override
  double nullVariance(CalledCopies called) {
    return called.sampleVariance();
  }

  /** Its log is nearly a parabola in 1 / df. */
  private double critical(double df) {
    double place = (1 / df - inverseDegrees[1]) / (inverseDegrees[0] - inverseDegrees[1]);
    return needed
        * Math.exp(
            criticals[1]
                + place * (criticals[0] - criticals[2]) / 2
                + place * place * ((criticals[0] + criticals[2]) / 2 - criticals[1]));
  }

  @Override
  double rough(double inCases, double inControls) {
    double df = statistic(inCases, inControls).df();
    double critical = critical(df);
    double probit = side(inCases, inControls, df, critical, 1);
    if (twoSided) {
      double other = side(inCases, inControls, df, critical, -1);
      probit =
          Math.abs(probit - other) > 5
              ? Math.max(probit, other)
              : NoncentralT.probitOfEither(probit, other);
    }
    // The test cannot reject without an allele, however the moments fall.
    double total = inCases + inControls;
    return Math.max(
        Probits.NEVER, total > 30 ? probit : Math.min(probit, Probits.of(-Math.expm1(-total))));
  }

  /** By the cumulants of D, and V's regression on it. */
  private double side(double inCases, double inControls, double df, double critical, int sign) {
    double mean = sign * (inCases / cases - inControls / controls);
    double variance = inCases / (cases * cases) + inControls / (controls * controls);
    double deviation = Math.sqrt(variance);
    double slope =
        sign
            * (inCases / (cases * cases * cases) - inControls / (controls * controls * controls))
            / variance;
    // Along that regression, the boundary D = t√V is the root of a quadratic.
    double atZero = Math.max(variance - slope * mean, 0.05 * variance);
    DoubleUnaryOperator margin =
        noise -> {
          double t = critical * noise;
          double half = t * t * slope / 2;
          return -WilsonHilferty.toNormal(
              (half + Math.copySign(Math.sqrt(half * half + t * t * atZero), t) - mean) / deviation,
              slope / deviation);
        };
    // The margin is made linear in V's noise where that matters most, which gives a non-central t.
    double noise = 1;
    double leverage = 0;
    double noncentrality = 0;
    for (int round = 0; round < (fewPeople ? 8 : 1); round++) {
      double at = margin.applyAsDouble(noise);
      leverage = (margin.applyAsDouble(0.999 * noise) - at) / (0.001 * noise);
      noncentrality = at + leverage * noise;
      double pull = leverage * noncentrality;
      double total = df + leverage * leverage;
      noise =
          Special.clamp(
              (pull + Math.sqrt(pull * pull + 4 * df * total)) / (2 * total), noise / 8, 2 * noise);
    }
    return fewPeople
        ? NoncentralT.probitAbove(df, noncentrality, leverage)
        : (noncentrality - leverage * (1 - 0.25 / df))
            / Math.sqrt(1 + leverage * leverage / (2 * df));
  }

  /**
   * Which way it is computed depends on the design alone, so that power is continuous in the
   * effect.
   */
  @Override
  double exact(double inCases, double inControls, boolean brief) {
    return fewPeople ? rough(inCases, inControls) : super.exact(inCases, inControls, brief);
  }

  @Override
  double noise(double total, double inCases) {
    double own = Special.clamp(inCases, 0, total);
    double variance = own / (cases * cases) + (total - own) / (controls * controls);
    double df = statistic(own, total - own).df();
    double t = critical(df);
    // A further copy in the cases raises D, and also the boundary.
    double gain = 1 / cases + 1 / controls;
    double slope =
        gain
            - Math.signum(own / cases - (total - own) / controls)
                * t
                * (1 / (cases * cases) - 1 / (controls * controls))
                / (2 * Math.sqrt(variance));
    return total < 1 ? 0 : t * t * variance / (2 * df) / Math.pow(Math.max(slope, gain / 2), 2);
  }
}
