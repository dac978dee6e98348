package dev.rvplan.power;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rvplan.calling.Protocol;
import dev.rvplan.design.WholeStudy;
import dev.rvplan.model.ArmDraws;
import dev.rvplan.model.BetaProcess;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Design;
import dev.rvplan.model.Dispersion;
import dev.rvplan.model.Draws;
import dev.rvplan.model.Rarity;
import dev.rvplan.numerics.Special;
import dev.rvplan.simulate.Scenario;
import dev.rvplan.testing.GeneStudy;
import dev.rvplan.testing.Reference;
import dev.rvplan.testing.Scenarios;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class PowerTest {
  private static void assertRow(Reference row, CohortModel model, int ploidy, Rarity.Scope scope) {
    AssociationTest test =
        new AssociationTest(
            "variant-count",
            Rarity.atMost(scope, row.whole("max_copies")),
            row.number("level"),
            false,
            false);
    WholeStudy study = new WholeStudy(test, Scenarios.of(model, Scenarios.paper(ploidy)));
    Design design = new Design(row.whole("cases"), row.whole("controls"), row.number("depth"));
    assertThat(study.power(design)).isCloseTo(row.number("power"), within(1e-6));
    assertThat(study.statistic(design).t()).isCloseTo(row.number("statistic"), within(1e-6));
    assertThat(study.statistic(design).df()).isCloseTo(row.number("df"), within(1e-5));
  }

  static Stream<Reference> independent() {
    return Reference.rows("power-independent");
  }

  @ParameterizedTest
  @MethodSource
  void independent(Reference row) {
    assertRow(row, row.independent(), 1, Rarity.Scope.COHORT);
  }

  static Stream<Reference> hierarchical() {
    return Reference.rows("power-hierarchical");
  }

  @ParameterizedTest
  @MethodSource
  void hierarchical(Reference row) {
    assertRow(
        row,
        row.hierarchical(),
        2,
        Rarity.Scope.valueOf(row.text("rare_in").toUpperCase(Locale.ROOT)));
  }

  @Property(tries = 100, seed = "1")
  void withOneProcessInBothArmsPowerIsTheLevel(
      @ForAll @IntRange(min = 2, max = 100_000) int cases,
      @ForAll @IntRange(min = 2, max = 100_000) int controls,
      @ForAll @DoubleRange(min = 1, max = 80) double depth,
      @ForAll @IntRange(min = 1, max = 9) int copies,
      @ForAll boolean newOnly) {
    BetaProcess process = new BetaProcess(24, 12, 0.5);
    Scenario scenario =
        new Scenario(
            CohortModel.independent(process, process),
            Protocol.PAPER,
            newOnly ? new ArmDraws(Draws.of(20, 1), Draws.of(900, 0.5)) : ArmDraws.NONE,
            Dispersion.NONE);
    WholeStudy study = new WholeStudy(AssociationTest.variantCount(copies, 1e-4), scenario);
    Design design = new Design(cases, controls, depth);
    assertThat(Special.normal(study.rank(design))).isCloseTo(1e-4, within(1e-12));
    assertThat(study.statistic(design).t()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "100, 60, 60, 1, 0.05",
    "100, 30, 120, 1, 0.05",
    "100, 120, 30, 3, 0.05",
    "100, 60, 60, 5, 0.01",
    "130, 60, 60, 1, 0.05",
    "130, 30, 120, 3, 0.001",
    "150, 120, 30, 5, 0.01"
  })
  void burdenPowerIsTheRateAtWhichWelchsTestRejects(
      double casesA, int cases, int controls, int copies, double level) {
    Scenario scenario =
        Scenarios.of(
            CohortModel.hierarchical(new BetaProcess(5, 4, 0.5), casesA, 100, 100, 100),
            Protocol.PAPER);
    Design design = new Design(cases, controls, 38);
    AssociationTest test = AssociationTest.burden(copies, level);
    assertThat(Scenarios.power(test, scenario, design))
        .isCloseTo(Scenarios.simulatedPower(test, scenario, design, 8000), within(0.02));
  }

  @ParameterizedTest
  @CsvSource({
    "burden, 0.005, 1, 0, 2000, 2000",
    "burden, 0.05, 0.5, 0, 1000, 3000",
    "burden, 0.6, 0.5, 0, 2000, 2000",
    "skat, 0.02, 0.5, 0, 2000, 2000",
    "skat, 0.1, 0.5, 0.5, 1000, 3000",
    "skat, 0.6, 0.5, 0.5, 2000, 2000"
  })
  void smallAndLargeGenesAtAnExomeWideLevel(
      String kind, double mass, double causal, double protective, int cases, int controls) {
    AssociationTest test = gene(kind);
    Design design = new Design(cases, controls, 30);
    Scenario scenario =
        Scenarios.withPower(
            0.5,
            test,
            design,
            ratio -> Scenarios.effect(new BetaProcess(mass, 40, 0.5), ratio, causal, protective));
    assertThat(Scenarios.simulatedPower(test, scenario, design, 4000)).isCloseTo(0.5, within(0.03));
  }

  private static AssociationTest gene(String kind) {
    return kind.equals("skat")
        ? AssociationTest.skat(0.01, 2.5e-6)
        : new AssociationTest(
            "burden", new Rarity(Rarity.Scope.POOLED, 1, 1, 0.01), 2.5e-6, true, true);
  }

  @ParameterizedTest
  @CsvSource({"2, 2, 1e-4", "3, 40, 1e-4", "40, 3, 1e-3", "5, 5, 0.05", "10, 10, 1e-3"})
  void aHandfulOfPeopleIsNotCreditedWithPowerThatTheyLack(int cases, int controls, double level) {
    Scenario scenario =
        Scenarios.of(Scenarios.effect(new BetaProcess(12, 6, 0.55), 1.5, 1, 0), Scenarios.PERFECT);
    Design design = new Design(cases, controls, 30);
    AssociationTest test = AssociationTest.burden(1, level);
    double simulated = Scenarios.simulatedPower(test, scenario, design, 8000);
    assertThat(Scenarios.power(test, scenario, design)).isLessThan(simulated + 0.02);
    assertThat(Special.normal(new WholeStudy(test, scenario).rank(design)))
        .isLessThan(simulated + 0.02);
  }

  @Test
  void skatWinsWithMixedSignsAndBurdenWithOne() {
    BetaProcess gene = new BetaProcess(0.15, 40, 0.5);
    Design design = new Design(3000, 3000, 30);
    Scenario mixed = Scenarios.of(Scenarios.effect(gene, 3, 0.6, 0.7), Scenarios.PERFECT);
    Scenario oneWay = Scenarios.of(Scenarios.effect(gene, 1.5, 1, 0), Scenarios.PERFECT);
    assertThat(Scenarios.power(gene("skat"), mixed, design))
        .isGreaterThan(Scenarios.power(gene("burden"), mixed, design) + 0.2);
    assertThat(Scenarios.power(gene("burden"), oneWay, design))
        .isGreaterThan(Scenarios.power(gene("skat"), oneWay, design) + 0.2);
  }

  @ParameterizedTest
  @CsvSource({"500, 500", "200, 800"})
  void skatKeepsItsLevel(int cases, int controls) {
    Scenario scenario =
        Scenarios.of(Scenarios.effect(new BetaProcess(0.3, 40, 0.5), 1, 1, 0), Scenarios.PERFECT);
    assertThat(
            Scenarios.simulatedPower(
                AssociationTest.skat(0.01, 0.02), scenario, new Design(cases, controls, 30), 8000))
        .isBetween(0.013, 0.027);
  }

  @Test
  void dispersionCostsAsMuchAsFewerVariants() {
    Design design = new Design(300, 300, 30);
    Scenario linked =
        new Scenario(
            Scenarios.effect(new BetaProcess(12, 4, 0.5), 1.2, 1, 0),
            Scenarios.PERFECT,
            ArmDraws.NONE,
            new Dispersion(4, 2, 0));
    Scenario quarter =
        Scenarios.of(Scenarios.effect(new BetaProcess(3, 4, 0.5), 1.2, 1, 0), Scenarios.PERFECT);
    assertThat(Scenarios.power(AssociationTest.burden(1, 0.05), linked, design))
        .isCloseTo(Scenarios.power(AssociationTest.burden(1, 0.05), quarter, design), within(1e-9));
  }

  /** The simulated rates are those of 20,000 studies each. */
  @ParameterizedTest
  @CsvSource({"5.9, 0.631", "6.0, 0.640", "6.1, 0.649", "6.2, 0.662"})
  void burdenPowerRisesSmoothlyInASmallGene(
      double oddsRatio, double simulated, @TempDir Path folder) {
    GeneStudy study =
        GeneStudy.of(
            folder,
            """
            model: {base: {mass: 0.0003, concentration: 1.0e5, discount: 0.5}, effect: {odds_ratio: %s}}
            calling: {preset: exome}
            design: {cases: 2000, controls: 2000, depth: 30}
            """
                .formatted(oddsRatio));

    assertThat(study.plan().power().orElseThrow().estimate()).isCloseTo(simulated, within(0.004));
  }
}
