package dev.rvplan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rvplan.model.Design;
import dev.rvplan.power.counts.KnownGene;
import dev.rvplan.testing.Reference;
import dev.rvplan.testing.Shell;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PowerCommandTest {
  private static Shell.Result run(String options) {
    return Rvplan.run((Object[]) ("power " + options).split(" "));
  }

  private static List<Reference> table(String options) {
    return Reference.parse(run(options).ok());
  }

  private static double power(
      String kind, double frequency, double ratio, int cases, int controls) {
    return new KnownGene(frequency, ratio, 1)
        .power(KnownGene.test(kind, 2.5e-6, 2), new Design(cases, controls, 30));
  }

  @Test
  void listsGiveARowForEveryCombination() {
    List<Reference> rows =
        table(
            "--frequency 3e-4 --odds-ratio 10 --cases 2000,5e3 --controls 100000,5000 --test"
                + " collapsing,FIRTH");
    assertThat(
            rows.stream()
                .map(row -> row.text("test") + row.whole("cases") + "+" + row.whole("controls"))
                .distinct())
        .hasSize(8);
    assertThat(rows.get(0).number("power")).isCloseTo(0.7423442923, within(1e-7));
    assertThat(rows.get(0).number("false_positive_rate")).isCloseTo(9.51374313e-07, within(1e-10));
    assertThat(rows.get(7).number("power")).isCloseTo(0.6250658913, within(1e-7));
  }

  @ParameterizedTest
  @CsvSource({
    "collapsing, 0.001, 10, --controls 100000, cases",
    "firth, 0.0003, 20, --controls 100000, cases",
    "collapsing, 0.002, 8, --cases 800, controls",
    "score, 0.01, 0.2, --controls-per-case 1, both",
    "collapsing, 0.05, 6, --controls-per-case 3, both"
  })
  void aSolvedSizeIsTheLeastThatStaysAboveTheTarget(
      String kind, double frequency, double ratio, String known, String unknown) {
    Reference row =
        table(
                "--power 0.8 --test "
                    + kind
                    + " --frequency "
                    + frequency
                    + " --odds-ratio "
                    + ratio
                    + " "
                    + known)
            .get(0);
    int cases = row.whole("cases");
    int controls = row.whole("controls");
    IntToDoubleFunction power =
        size ->
            unknown.equals("controls")
                ? power(kind, frequency, ratio, cases, size)
                : power(
                    kind,
                    frequency,
                    ratio,
                    size,
                    unknown.equals("both") ? size * controls / cases : controls);
    int size = unknown.equals("controls") ? controls : cases;
    assertThat(power.applyAsDouble(size - 1)).isLessThan(0.8);
    assertThat(IntStream.rangeClosed(size, size * 5 / 4).mapToDouble(power).min().orElseThrow())
        .isGreaterThanOrEqualTo(0.8);
  }

  @Test
  void anOddsRatioOrAFrequencyIsSolvedFor() {
    String design = " --cases 5000 --controls 50000 --power 0.9";
    for (String options :
        List.of(
            "--frequency 0.005",
            "--frequency 0.005 --protective",
            "--odds-ratio 4",
            "--odds-ratio 0.3")) {
      Reference row = table(options + design).get(0);
      assertThat(
              power("collapsing", row.number("frequency"), row.number("odds_ratio"), 5000, 50_000))
          .isBetween(0.9, 0.901);
      assertThat(row.number("odds_ratio") < 1).isEqualTo(options.matches(".*(protective|0\\.3)"));
    }
  }

  @Test
  void aTargetOutOfReachIsSaidToBeAndSpoilsNoOtherRow() {
    Shell.Result result = run("--frequency 1e-4 --odds-ratio 2,200 --cases 500 --power 0.8");
    assertThat(Reference.parse(result.ok()).stream().map(row -> row.text("controls").equals("NA")))
        .containsExactly(true, false);
    assertThat(result.err())
        .contains("[target-unreachable]: Row 1: No number of controls")
        .doesNotContain("Row 2");
  }

  @Test
  void aTestThatRejectsTooOftenIsSaidTo() {
    assertThat(
            run("--frequency 6.7e-6 --odds-ratio 30 --cases 5000 --controls 495000 --sides 1 --test"
                    + " collapsing,score,firth")
                .err())
        .startsWith("warning [level-inflated]: Row 3: ")
        .contains("4.2 times its level");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--frequency 1.5 --odds-ratio 2 --cases 10 --controls 10|--frequency must be at least 0 and"
            + " below 1, but is 1.5",
        "--frequency 0.1,-1 --odds-ratio 2 --cases 10 --controls 10|--frequency must be",
        "--frequency NaN --odds-ratio 2 --cases 10 --controls 10|--frequency must be",
        "--frequency 1% --odds-ratio 2 --cases 10 --controls 10|--frequency",
        "--frequency 0.1 --odds-ratio -2 --cases 10 --controls 10|--odds-ratio must be",
        "--frequency 0.1 --odds-ratio 2 --cases 2,000 --controls 10|no comma between thousands",
        "--frequency 0.1 --cases 10 --controls 10|--odds-ratio is missing",
        "--frequency 0.1 --odds-ratio 2 --cases 10 --controls 10 --power 0.8|--power has nothing to"
            + " solve for",
        "--cases 10 --controls 10 --power 0.8|--frequency and --odds-ratio are missing",
        "--frequency 0.1 --cases 10 --power 0.8|--odds-ratio and --controls are missing",
        "--frequency 0.1 --odds-ratio 2 --power 80|--power must be",
        "--frequency 0.1 --odds-ratio 2 --power 0.8 --test skat|give it a study file",
        "--frequency 0.1 --odds-ratio 2 --power 0.8 --sides 3|--sides must be 1 or 2",
        "--frequency 0.1 --odds-ratio 2 --power 0.8 --controls 9 --controls-per-case 2|conflict"
      })
  void aWrongOptionIsNamed(String options, String message) {
    assertThat(run(options).refusal()).contains(message);
  }
}
