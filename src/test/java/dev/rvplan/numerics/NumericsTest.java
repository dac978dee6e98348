package dev.rvplan.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rvplan.testing.Reference;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.stat.inference.TTest;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.statistics.distribution.HypergeometricDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class NumericsTest {
  static Stream<Reference> noncentralT() {
    return Reference.rows("noncentral-t");
  }

  @ParameterizedTest
  @MethodSource
  void noncentralT(Reference row) {
    double critical = NoncentralT.critical(row.number("df"), row.number("level"));
    assertThat(
            Special.normal(
                NoncentralT.probitAbove(row.number("df"), row.number("noncentrality"), critical)))
        .isCloseTo(row.number("power"), within(1e-9));
  }

  @Property(tries = 300, seed = "1")
  void theCentralCaseIsStudentsT(
      @ForAll @DoubleRange(min = 0, max = 7) double logDf,
      @ForAll @DoubleRange(min = -12, max = 12) double t) {
    double df = Math.pow(10, logDf);
    assertThat(Special.normal(NoncentralT.probitAbove(df, 0, t)))
        .isCloseTo(TDistribution.of(df).survivalProbability(t), withinPercentage(1e-6));
  }

  @Property(tries = 300, seed = "2")
  void powersThatRoundToOneStillRank(
      @ForAll @DoubleRange(min = 0, max = 7) double logDf,
      @ForAll @DoubleRange(min = -3000, max = 3000) double noncentrality,
      @ForAll @DoubleRange(min = 1, max = 12) double digits) {
    double df = Math.pow(10, logDf);
    double critical = NoncentralT.critical(df, Math.pow(10, -digits));
    assertThat(NoncentralT.probitAbove(df, noncentrality + 1, critical))
        .isFinite()
        .isGreaterThan(NoncentralT.probitAbove(df, noncentrality, critical));
  }

  @Property(tries = 300, seed = "3")
  void logRisingIsASumOfLogarithms(
      @ForAll @DoubleRange(min = -6, max = 12) double logStart,
      @ForAll @IntRange(min = 0, max = 300) int steps) {
    double start = Math.pow(10, logStart);
    double sum = IntStream.range(0, steps).mapToDouble(i -> Math.log(start + i)).sum();
    assertThat(Special.logRising(start, steps)).isCloseTo(sum, within(1e-11 * (1 + Math.abs(sum))));
    assertThat(Special.logRising(start, 1e-30) / 1e-30)
        .isCloseTo(Digamma.value(start), within(1e-8 * (1 + Math.abs(Digamma.value(start)))));
  }

  @Property(tries = 200, seed = "4")
  void theBinomialRuleHasTheRightFactorialMoments(
      @ForAll @IntRange(min = 5, max = 2_000_000) int n,
      @ForAll @DoubleRange(min = 0, max = 12) double digits,
      @ForAll boolean high,
      @ForAll @IntRange(min = 1, max = 5) int order) {
    double p = high ? 1 - Math.pow(10, -digits) / 2 : Math.pow(10, -digits);
    BinomialRule rule = BinomialRule.of(n, p, order);
    DoubleUnaryOperator falling =
        x -> IntStream.range(0, order).mapToDouble(i -> x - i).reduce(1, (a, b) -> a * b);
    double moment =
        IntStream.range(0, rule.size())
            .mapToDouble(node -> rule.weight(node) * falling.applyAsDouble(rule.value(node)))
            .sum();
    assertThat(moment)
        .isCloseTo(falling.applyAsDouble(n) * Math.pow(p, order), withinPercentage(1e-7));
  }

  @Property(tries = 200, seed = "5")
  void spreadingAgreesWithTheHypergeometricDistribution(
      @ForAll @IntRange(min = 1, max = 400) int population,
      @ForAll @DoubleRange(min = 0, max = 1) double marked,
      @ForAll @DoubleRange(min = 0, max = 1) double drawn) {
    double[] chances = new double[(int) (drawn * population) + 1];
    Hypergeometric.spread(population, (int) (marked * population), chances.length - 1, 1, chances);
    HypergeometricDistribution exact =
        HypergeometricDistribution.of(population, (int) (marked * population), chances.length - 1);
    assertThat(chances)
        .containsExactly(
            IntStream.range(0, chances.length).mapToDouble(exact::probability).toArray(),
            within(1e-12));
  }

  @Property(tries = 300, seed = "6")
  void thePeakIsFoundFromAnyGuess(
      @ForAll @IntRange(min = -50, max = 1050) int top,
      @ForAll @IntRange(min = 0, max = 1000) int guess,
      @ForAll @IntRange(min = 0, max = 300) int step) {
    assertThat(GoldenSectionSearch.near(x -> -Math.abs(x - top), guess, 0, 1000, step, 1))
        .isEqualTo(Math.max(0, Math.min(1000, top)));
  }

  @ParameterizedTest
  @CsvSource({"10, 0.3", "1000, 0.001", "1000, 0.4", "1000000, 0.93"})
  void binomialVariatesHaveTheRightMeanAndVariance(int n, double p) {
    Variates random = new Variates(1, 0);
    double[] draws =
        DoubleStream.generate(() -> (random.binomial(n, p) - n * p) / Math.sqrt(n * p * (1 - p)))
            .limit(20_000)
            .toArray();
    assertThat(Arrays.stream(draws).average().orElseThrow()).isCloseTo(0, within(0.03));
    assertThat(Arrays.stream(draws).map(z -> z * z).average().orElseThrow())
        .isCloseTo(1, within(0.05));
  }

  @Test
  void welchAgreesWithCommonsMath() {
    double[] first = {3, 5, 9, 1, 12, 7};
    double[] second = {2, 1, 4, 3};
    TTest peer = new TTest();
    assertThat(Welch.of(first, second).t()).isCloseTo(peer.t(first, second), within(1e-12));
    assertThat(2 * Special.normal(-Welch.of(first, second).z()))
        .isCloseTo(peer.tTest(first, second), within(1e-9));
  }

  @Property(tries = 300, seed = "7")
  void criticalValuesHaveTheirTailProbability(
      @ForAll @DoubleRange(min = 0, max = 5) double logDf,
      @ForAll @DoubleRange(min = 0.01, max = 20) double digits) {
    double df = Math.pow(10, logDf);
    assertThat(
            TDistribution.of(df)
                .survivalProbability(NoncentralT.critical(df, Math.pow(10, -digits))))
        .isCloseTo(Math.pow(10, -digits), withinPercentage(1e-6));
  }

  @Property(tries = 200, seed = "7")
  void theBivariateNormalIsItsConditionalIntegral(@ForAll long seed) {
    Random random = new Random(seed);
    double h = 2 * random.nextGaussian();
    double k = random.nextBoolean() ? h + 0.05 * random.nextGaussian() : 2 * random.nextGaussian();
    double correlation = 1 - Math.pow(10, -3 * random.nextDouble());
    double step = 1e-3;
    double integral =
        IntStream.range(0, 16_000)
            .mapToDouble(i -> h - (i + 0.5) * step)
            .map(
                x ->
                    Math.exp(-x * x / 2)
                        * Special.normal(
                            (k - correlation * x) / Math.sqrt(1 - correlation * correlation)))
            .sum();
    assertThat(BivariateNormal.below(h, k, correlation))
        .isCloseTo(integral * step / Math.sqrt(2 * Math.PI), within(0.001));
  }

  @Property(tries = 500, seed = "8")
  void theTablesOfLogsAndTailsAreAsExactAsTheySay(@ForAll long seed) {
    Random random = new Random(seed);
    double log = 100 * random.nextGaussian();
    assertThat(FastLog.of(Math.exp(log))).isCloseTo(log, within(2e-7));
    double probit = -8 * random.nextDouble();
    assertThat(Probits.chance(probit)).isCloseTo(Special.normal(probit), withinPercentage(0.01));
    assertThat(Probits.tail(30 - probit)).isPositive().isLessThan(Probits.tail(29.9 - probit));
  }
}
