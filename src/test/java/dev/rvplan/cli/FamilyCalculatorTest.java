package dev.rvplan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rvplan.testing.Reference;
import dev.rvplan.testing.Shell;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code rvplan power} for trios, recessive genes, chromosome X and clinical effects. */
class FamilyCalculatorTest {
  private static Shell.Result run(String options) {
    return Rvplan.run((Object[]) ("power " + options).split(" "));
  }

  private static Reference row(String options) {
    return Reference.parse(run(options).ok()).get(0);
  }

  static Stream<Arguments> references() {
    return Map.of(
            "power-de-novo",
            "",
            "power-recessive",
            " --inheritance recessive",
            "power-x-males",
            " --chromosome X --male-fraction 1")
        .entrySet()
        .stream()
        .flatMap(
            table ->
                Reference.rows(table.getKey())
                    .map(
                        row ->
                            Arguments.of(
                                row.cells().entrySet().stream()
                                        .filter(cell -> !cell.getKey().equals("power"))
                                        .map(
                                            cell ->
                                                "--"
                                                    + cell.getKey().replace('_', '-')
                                                    + " "
                                                    + cell.getValue())
                                        .collect(Collectors.joining(" "))
                                    + table.getValue(),
                                row.number("power"))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("references")
  void powerIsThatOfTheReferenceTables(String options, double power) {
    assertThat(row(options).number("power")).isCloseTo(power, within(1e-6));
  }

  @Test
  void theSolvedTriosAreTheLeastThatStayAboveTheTarget() {
    String gene = "--mutation-rate 5e-6 --relative-risk 400 ";
    int trios = row(gene + "--power 0.8").whole("trios");
    assertThat(row(gene + "--trios " + (trios - 1)).number("power")).isLessThan(0.8);
    assertThat(
            Reference.parse(
                run(gene
                        + "--trios "
                        + IntStream.range(0, 50)
                            .mapToObj(step -> String.valueOf(trios + 5 * step))
                            .collect(Collectors.joining(",")))
                    .ok()))
        .allSatisfy(each -> assertThat(each.number("power")).isGreaterThanOrEqualTo(0.8));
  }

  @Test
  void aPenetranceIsARelativeRiskTimesThePrevalence() {
    for (String design :
        List.of(
            "--mutation-rate 5e-6 --trios 800", "--frequency 1e-5 --cases 800 --controls 50000")) {
      assertThat(row(design + " --penetrance 0.6 --prevalence 0.002").number("power"))
          .isBetween(0.1, 0.9)
          .isCloseTo(
              row(design + " --relative-risk 300 --prevalence 0.002").number("power"),
              within(1e-7));
    }
  }

  /**
   * Without carriers among 100,000 controls, three among 800 cases are significant, and two are
   * not.
   */
  @Test
  void aGeneThatNoControlCarriesHasThePowerOfItsShareOfCases() {
    assertThat(
            row("--frequency 0 --case-share 0.005 --cases 800 --controls 100000").number("power"))
        .isCloseTo(BinomialDistribution.of(800, 0.005).survivalProbability(2), within(1e-6));
    assertThat(run("--frequency 0 --odds-ratio 50 --cases 800 --controls 100000").err())
        .contains("--case-share");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--frequency 1e-4 --odds-ratio 2 --relative-risk 2 --cases 9 --controls 9|--odds-ratio and"
            + " --relative-risk conflict",
        "--mutation-rate 1e-6 --odds-ratio 2 --trios 9|for trios, give --relative-risk",
        "--relative-risk 2 --trios 9|--mutation-rate is missing",
        "--mutation-rate -5.4 --relative-risk 2 --trios 9|such as 2.5e-6",
        "--mutation-rate 1e-6 --relative-risk 2 --trios 9 --controls 9|leave out --frequency",
        "--mutation-rate 1e-6 --penetrance 0.5 --trios 9|add --prevalence",
        "--mutation-rate 1e-6 --relative-risk 2 --trios 9 --inheritance recessive|cannot plan a"
            + " recessive gene",
        "--frequency 1e-4 --odds-ratio 2 --cases 9 --controls 9 --inbreeding 0.1|add --inheritance"
            + " recessive",
        "--frequency 1e-4 --odds-ratio 2 --cases 9 --controls 9 --chromosome Y|must be X or"
            + " autosome"
      })
  void aWrongOptionIsNamed(String options, String message) {
    assertThat(run(options).refusal()).contains(message);
  }
}
