package dev.rvplan.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.rvplan.model.BetaProcess;
import dev.rvplan.model.Design;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.testing.GeneStudy;
import dev.rvplan.testing.Scenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Regions that are known only by their sizes. */
class RegionPlanTest {
  private static final BetaProcess POPULATION = new BetaProcess(3, 60, 0.6);
  private static final Design DESIGN = new Design(2000, 2000, 1000);

  @TempDir private Path folder;

  private GeneStudy study(String aim) throws IOException {
    Files.write(
        folder.resolve("genes.bed"),
        IntStream.rangeClosed(1, 40)
            .mapToObj(i -> "1\t" + 2000 * i + "\t" + (2000 * i + i * i) + "\tg" + i)
            .toList());
    return GeneStudy.of(
        folder,
        """
        model:
          base: {mass: 3, concentration: 60, discount: 0.6}
          effect: {odds_ratio: 3, causal_fraction: 0.5}
        test: {kind: burden, max_copies: 5, level: 0.04}
        design: {cases: 2000, controls: 2000, depth: 1000}
        regions: {file: genes.bed, %s}
        """
            .formatted(aim));
  }

  @Test
  void eachRegionsPowerIsThatOfAStudyOfItAloneAtTheCorrectedLevel() throws IOException {
    Map<String, RegionPower> rows = study("").rows();
    for (int size : new int[] {5, 10, 15, 30}) {
      BetaProcess own = POPULATION.withMass(3.0 * size * size / (40 * 41 * 81 / 6));
      DoubleUnaryOperator power =
          ratio ->
              Scenarios.power(
                  AssociationTest.burden(5, 0.001),
                  Scenarios.of(Scenarios.effect(own, ratio, 0.5, 0), Scenarios.PERFECT),
                  DESIGN);
      assertThat(rows.get("g" + size).power()).isCloseTo(power.applyAsDouble(3), within(0.01));
      assertThat(power.applyAsDouble(rows.get("g" + size).detectableOddsRatio()))
          .isCloseTo(0.8, within(0.02));
    }
  }

  private double value(String aim) throws IOException {
    return study(aim).plan().power().orElseThrow().estimate();
  }

  @Test
  void theObjectivesCombineTheRegionsAsTheySay() throws IOException {
    List<Double> powers = study("").rows().values().stream().map(RegionPower::power).toList();
    assertThat(value(""))
        .isCloseTo(
            powers.stream().mapToDouble(power -> power).average().orElseThrow(), within(0.002));
    assertThat(value("objective: any, associated_fraction: 0.05"))
        .isCloseTo(
            1 - powers.stream().mapToDouble(power -> 1 - 0.05 * power).reduce(1, (a, b) -> a * b),
            within(0.002));
    assertThat(value("genes: [g10, g15]"))
        .isCloseTo((powers.get(9) + powers.get(14)) / 2, within(0.002));
    assertThatThrownBy(() -> value("genes: gg40")).hasMessageContaining("nearest is 'g40'");
  }
}
