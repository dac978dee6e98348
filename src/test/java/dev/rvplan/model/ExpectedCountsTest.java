package dev.rvplan.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rvplan.calling.Protocol;
import dev.rvplan.common.BadInputException;
import dev.rvplan.numerics.Special;
import dev.rvplan.testing.Reference;
import dev.rvplan.testing.Scenarios;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.LogGamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ExpectedCountsTest {
  private static ExpectedSpectrum expected(Reference row, int copies) {
    return RateMeasure.of(row.process(""))
        .expected(
            Draws.of(row.whole("draws"), row.number("phi_follow")),
            Draws.of(row.whole("pilot_draws"), row.number("phi_pilot")),
            copies);
  }

  static Stream<Reference> ktons() {
    return Reference.rows("ktons");
  }

  @ParameterizedTest
  @MethodSource
  void ktons(Reference row) {
    assertThat(expected(row, row.whole("k")).ktons(row.whole("k")))
        .isCloseTo(row.number("expected"), withinPercentage(1e-5));
  }

  static Stream<Reference> newVariants() {
    return Reference.rows("new-variants");
  }

  @ParameterizedTest
  @MethodSource
  void newVariants(Reference row) {
    assertThat(expected(row, 1).variants())
        .isCloseTo(row.number("expected"), withinPercentage(1e-5));
  }

  static Stream<Reference> jointSpectrum() {
    return Reference.rows("joint-spectrum");
  }

  @ParameterizedTest
  @MethodSource
  void jointSpectrum(Reference row) {
    Protocol protocol =
        new Protocol(2, depth -> row.number("phi"), row.text("dropout").equals("genotype"));
    JointSpectrum spectrum =
        row.hierarchical()
            .expected(
                protocol.draws(new Design(row.whole("cases"), row.whole("controls"), 1)),
                ArmDraws.NONE,
                5);
    double found =
        row.text("k_controls").equals("any")
            ? spectrum.of(Arm.CASES).ktons(row.whole("k_cases"))
            : row.text("k_cases").equals("any")
                ? spectrum.of(Arm.CONTROLS).ktons(row.whole("k_controls"))
                : spectrum.at(row.whole("k_cases"), row.whole("k_controls"));
    assertThat(found).isCloseTo(row.number("expected"), withinPercentage(1e-4));
  }

  @Property(tries = 150, seed = "1")
  void copiesAddUpToMassTimesDrawsRead(
      @ForAll @DoubleRange(min = 0, max = 0.99) double discount,
      @ForAll @DoubleRange(min = -3, max = 6) double logShape,
      @ForAll @IntRange(min = 1, max = 100) int people,
      @ForAll @DoubleRange(min = 0.01, max = 1) double phi,
      @ForAll boolean byGenotype) {
    RateMeasure measure =
        RateMeasure.of(new BetaProcess(7, Math.pow(10, logShape) - discount, discount));
    ExpectedSpectrum spectrum =
        measure.expected(new Draws(2L * people, phi, byGenotype ? 2 : 1), Draws.NONE, 2 * people);
    assertThat(IntStream.rangeClosed(1, 2 * people).mapToDouble(k -> k * spectrum.ktons(k)).sum())
        .isCloseTo(7 * 2 * people * phi, withinPercentage(1e-5));
    assertThat(spectrum.between(1, 2 * people))
        .isCloseTo(spectrum.variants(), withinPercentage(1e-5));
  }

  @Property(tries = 150, seed = "2")
  void completeCallsGiveTheClosedForm(
      @ForAll @DoubleRange(min = 0, max = 0.99) double discount,
      @ForAll @DoubleRange(min = -3, max = 5) double logShape,
      @ForAll @IntRange(min = 200, max = 10_000_000) int draws,
      @ForAll @IntRange(min = 1, max = 200) int k) {
    double shape = Math.pow(10, logShape);
    double logExact =
        Special.logRising(draws - k + 1, k)
            - LogGamma.value(k + 1)
            + LogBeta.value(k - discount, draws - k + shape)
            - LogBeta.value(1 - discount, shape);
    double found =
        RateMeasure.of(new BetaProcess(1, shape - discount, discount))
            .expected(Draws.of(draws, 1), Draws.NONE, k)
            .ktons(k);
    assertThat(found).isCloseTo(Math.exp(logExact), within(1e-7 * Math.exp(logExact) + 1e-25));
  }

  @Property(tries = 60, seed = "3")
  void variantsNewToAPilotAreTheDifferenceOfTwoTotals(
      @ForAll @IntRange(min = 1, max = 400) int pilot,
      @ForAll @IntRange(min = 1, max = 5000) int more,
      @ForAll @DoubleRange(min = 0.05, max = 1) double phi,
      @ForAll boolean byGenotype,
      @ForAll @DoubleRange(min = -1, max = 5) double logPrecision) {
    double b = Math.pow(10, logPrecision);
    CohortModel model = CohortModel.hierarchical(new BetaProcess(10, 4, 0.7), 2 * b, b, b, b);
    IntFunction<ArmDraws> casesOnly =
        people -> new ArmDraws(new Draws(2L * people, phi, byGenotype ? 2 : 1), Draws.NONE);
    IntToDoubleFunction total =
        people ->
            model.expected(casesOnly.apply(people), ArmDraws.NONE, 1).of(Arm.CASES).variants();
    assertThat(
            model
                .expected(casesOnly.apply(more), casesOnly.apply(pilot), 1)
                .of(Arm.CASES)
                .variants())
        .isCloseTo(
            total.applyAsDouble(pilot + more) - total.applyAsDouble(pilot), withinPercentage(1e-3));
  }

  @Test
  void aLargePrecisionTendsToAnOddsRatio() {
    BetaProcess base = new BetaProcess(10, 6, 0.6);
    ArmDraws draws = new ArmDraws(Draws.of(400, 0.8), Draws.of(1000, 0.8));
    double limit = Scenarios.effect(base, 3, 1, 0).expected(draws, ArmDraws.NONE, 2).at(2, 1);
    assertThat(
            CohortModel.hierarchical(base, 3e9, 1e9, 1e9, 1e9)
                .expected(draws, ArmDraws.NONE, 2)
                .at(2, 1))
        .isCloseTo(limit, withinPercentage(1e-3));
  }

  @ParameterizedTest
  @CsvSource({"true, 4.0", "false, 2.5"})
  void prevalenceDilutesAnEffectAgainstUnscreenedControls(boolean screened, double ratio) {
    // A carrier's risk is 4 × 0.2 / (0.8 + 4 × 0.2) = 0.5, which is 2.5 times the population's.
    CohortModel model =
        new Effect(4, 1, 0.2, 0, 0, screened, Drift.NONE)
            .on(RateMeasure.of(new BetaProcess(10, 6, 0.6)));
    JointSpectrum spectrum =
        model.expected(new ArmDraws(Draws.of(20_000, 1), Draws.of(20_000, 1)), ArmDraws.NONE, 1);
    assertThat(spectrum.at(1, 0) / spectrum.at(0, 1)).isCloseTo(ratio, withinPercentage(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "0, 1, 0.5, mass",
    "1, -0.5, 0.5, concentration",
    "1, 1, 1, discount",
    "1, 1, -0.1, discount",
    "NaN, 1, 0.1, mass"
  })
  void impossibleParametersAreNamed(
      double mass, double concentration, double discount, String name) {
    assertThatThrownBy(() -> new BetaProcess(mass, concentration, discount))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(name);
  }
}
