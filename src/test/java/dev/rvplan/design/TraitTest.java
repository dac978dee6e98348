package dev.rvplan.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rvplan.model.Design;
import dev.rvplan.testing.Exomes;
import dev.rvplan.testing.GeneStudy;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Reference;
import dev.rvplan.testing.Scenarios;
import dev.rvplan.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Measured traits, in one group and from their tails. */
class TraitTest {
  private static final String PILOT =
      "pilot: {genotypes: '"
          + Path.of("test-data/exome/pilot.vcf.gz").toAbsolutePath()
          + "'}\ntrait: {kind: quantitative}\ncalling: {preset: exome}\n";
  private static final String GENES =
      PILOT
          + "regions: {file: '"
          + Path.of("test-data/genes.bed").toAbsolutePath()
          + "'}\nmodel: {resamples: 0}\n";
  private static final String TAILS =
      GENES
          + "effect: {beta: 0.5}\n"
          + "test: {max_frequency: 0.001}\n"
          + "cost: {per_screened: %s, per_sample: 80}\n"
          + "design: {sampling: tails, depth: 30, %s}\n";

  @TempDir Path folder;

  static Stream<Reference> simulatedInR() {
    return Reference.rows("power-traits");
  }

  private static double power(Plan plan) {
    return plan.power().orElseThrow().estimate();
  }

  /** A pilot of a million chromosomes leaves next to no doubt about the gene's variants. */
  @ParameterizedTest
  @MethodSource("simulatedInR")
  void powerIsThatOfRsTestsOnSimulatedPeople(Reference row) throws IOException {
    Exomes.sitesAmong(
            1_000_000,
            Exomes.amongOthers(30, "G stop_gained " + row.text("copies").replace(',', ' ')))
        .write(folder.resolve("sites.vcf"));
    boolean tails = row.whole("screened") > row.whole("people");
    GeneStudy study =
        GeneStudy.of(
            folder,
            """
            pilot: {spectra: sites.vcf}
            regions: {file: annotation, genes: G, correction: none, between_cohorts: 0}
            trait: {kind: quantitative, variance_explained: %s}
            model: {resamples: 0, effect: {beta: %s, causal_fraction: %s, protective_fraction: %s}}
            test: {kind: %s, max_frequency: 0.01, level: %s}
            design: {people: %s, depth: 1000%s}
            """
                .formatted(
                    row.text("covariates"),
                    row.text("beta"),
                    row.text("causal"),
                    row.text("reversed"),
                    row.text("test").replace("tails", "collapsing").replace("tail-", ""),
                    row.text("level"),
                    row.text("people"),
                    tails ? ", sampling: tails, screened: " + row.text("screened") : ""));
    Plan plan = study.plan();
    // Between two arms the SKAT package takes Q to be a mixture of χ², which costs it power against
    // the exact null.
    double tolerance = row.text("test").equals("tail-skat") ? 0.03 : 0.02;
    assertThat(power(plan)).isCloseTo(row.number("power"), within(tolerance));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "burden, max_frequency: 0.001|beta: -0.6, causal_fraction: 0.7",
            "burden, max_copies: 3|beta: 0.7",
        "skat|beta: 0.5, protective_fraction: 0.5",
            "skat|beta: 0.6, causal_fraction: 0.5, reference_frequency: 0.001"
      })
  void aGenesPowerIsThatOfTheSimulationCheck(String test, String effect) {
    GeneStudy study =
        GeneStudy.of(
            folder,
            GENES
                + "test: {kind: "
                + test
                + "}\neffect: {"
                + effect
                + "}\ndesign: {people: 3000, depth: 12}\n");
    Plan plan = study.plan();
    assertThat(plan.outcome().unlinkedPower())
        .isBetween(0.1, 0.9)
        .isCloseTo(study.simulated(plan, 4000), within(0.025));
  }

  @ParameterizedTest
  @ValueSource(strings = {"burden", "skat"})
  void soIsThatOfAModelWithoutGenes(String test) {
    GeneStudy study =
        GeneStudy.of(
            folder,
            "model: {base: {mass: 0.02, concentration: 300, discount: 0.5}}\n"
                + "trait: {kind: quantitative}\n"
                + "effect: {beta: 0.7, causal_fraction: 0.6}\n"
                + "test: {kind: "
                + test
                + ", level: 1.0e-4}\ndesign: {people: 2000, depth: 100}\n");
    Plan plan = study.plan();
    assertThat(power(plan))
        .isBetween(0.1, 0.9)
        .isCloseTo(
            Scenarios.simulatedPower(
                plan.test(),
                study.question().testing().scenario(plan.fit()),
                plan.design().orElseThrow(),
                6000),
            within(0.02));
  }

  /**
   * A search would otherwise settle on a handful of people, where an approximate t-test errs most.
   */
  @ParameterizedTest
  @ValueSource(ints = {4, 6, 12, 40})
  void aFewPeopleHaveNoMorePowerThanTheyShould(int people) {
    Plan plan =
        GeneStudy.of(
                folder,
                PILOT
                    + "model: {resamples: 0}\n"
                    + "effect: {beta: 0.02}\n"
                    + "test: {max_copies: 1, level: 1.0e-6}\n"
                    + "design: {depth: 99, people: "
                    + people
                    + "}\n")
            .plan();
    assertThat(power(plan)).isLessThan(1e-5);
  }

  /** 2 f β² is the variance that a gene of frequency f explains. */
  @Test
  void anEffectAsVarianceExplainedBecomesThatBeta() throws IOException {
    Files.writeString(
        folder.resolve("genes.tsv"), "gene\tfrequency\nA\t0.0002\nB\t0.002\nC\t0.009\n");
    Plan plan =
        GeneStudy.of(
                folder,
                "reference: genes.tsv\n"
                    + "trait: {kind: quantitative}\n"
                    + "effect: {variance_explained: 0.001}\n"
                    + "design: {people: 30000, depth: 100}\n")
            .plan();
    assertThat(plan.fit().effects().get(0).size())
        .isCloseTo(Math.sqrt(0.001 / (2 * 0.002)), withinPercentage(3));
  }

  @Test
  void theChosenCutIsAsGoodAsAnyGivenOne() {
    Plan chosen = GeneStudy.of(folder, TAILS.formatted(4, "budget: 200000")).plan();
    Tails tails = chosen.tails().orElseThrow();
    Design design = chosen.design().orElseThrow();
    assertThat(chosen.cost().orElseThrow())
        .isBetween(199_000.0, 200_000.0)
        .isCloseTo(4 * tails.screened() + 80 * design.people(), within(4.0));
    assertThat(
            DoubleStream.of(0.01, 0.02, 0.04, 0.08, 0.16)
                .map(
                    tail ->
                        power(
                            GeneStudy.of(
                                    folder, TAILS.formatted(4, "budget: 200000, tail: " + tail))
                                .plan()))
                .max()
                .orElseThrow())
        .isBetween(power(chosen) - 0.02, power(chosen) + 0.005);
    assertThat(
            GeneStudy.of(folder, TAILS.formatted(30, "budget: 200000"))
                .plan()
                .tails()
                .orElseThrow()
                .share())
        .isGreaterThan(2 * tails.share());
  }

  @Test
  void aTargetIsMetWithinThePeopleWhoCanBeScreened() {
    Plan plan = GeneStudy.of(folder, TAILS.formatted(0, "power: 0.4, max_screened: 12000")).plan();
    assertThat(plan.goalMet()).isTrue();
    assertThat(power(plan)).isBetween(0.4, 0.42);
    assertThat(plan.tails().orElseThrow().screened()).isBetween(9000, 12_000);
  }

  @Test
  void theTailsAreHeldAgainstTheOneGroupThatTheSameMoneyBuys() {
    GeneStudy study = GeneStudy.of(folder, TAILS.formatted(20, "budget: 200000, tail: 0.5"));
    Plan plan = Planner.plan(study.fit(), study.question());
    Tails tails = plan.tails().orElseThrow();
    assertThat(tails.atRandom()).isEqualTo(Design.ofOneGroup(2000, 30));
    assertThat(tails.powerAtRandom())
        .isCloseTo(
            power(
                GeneStudy.of(
                        folder,
                        GENES
                            + "effect: {beta: 0.5}\n"
                            + "test: {max_frequency: 0.001}\n"
                            + "design: {people: 2000, depth: 30}\n")
                    .plan()),
            within(1e-9));
    assertThat(Pilots.codes(plan.warnings())).contains("tails-no-gain");
  }

  @ParameterizedTest
  @CsvSource({"random, 0", "tails, 3"})
  void ancestriesKeepTheirLimits(String sampling, int price) {
    Path mixed = Path.of("test-data/mixed").toAbsolutePath();
    Plan plan =
        GeneStudy.of(
                folder,
                """
                pilot: {genotypes: '%1$s/pilot.vcf.gz', samples: '%1$s/samples.tsv', ancestry: cohort}
                regions: '%1$s/../genes.bed'
                trait: {kind: quantitative}
                model: {resamples: 0, effect: {beta: 0.5}}
                cost: {per_sample: 50%2$s}
                ancestries: {north: {per_sample: 400}, south: {max_people: 2000}}
                design: {budget: 300000, depth: 100, sampling: %3$s}
                """
                    .formatted(mixed, price > 0 ? ", per_screened: " + price : "", sampling))
            .plan();
    double sequenced = plan.tails().map(tails -> 2 * tails.share()).orElse(1.0);
    Stratum south = plan.strata().get(1);
    assertThat((south.cases() + south.controls()) / sequenced).isBetween(1800.0, 2000.5);
    assertThat(plan.cost().orElseThrow()).isBetween(290_000.0, 300_000.0);
  }

  /** At 1x common alleles pass the limit on MAF, and must dilute the test and not feed it. */
  @ParameterizedTest
  @ValueSource(strings = {"burden", "collapsing", "skat"})
  void oneReadWithoutImputationHasNextToNoPower(String test) throws IOException {
    Files.write(folder.resolve("eur.txt"), Shared.population("EUR"));
    Plan plan =
        GeneStudy.of(
                folder,
                "pilot: {genotypes: '"
                    + Shared.data("1kg-regions.vcf.bgz")
                    + "', samples: eur.txt}\n"
                    + "model: {resamples: 0, effect: {odds_ratio: 1.6, causal_fraction: 0.2}}\n"
                    + "calling: {preset: genome}\n"
                    + "test: {kind: "
                    + test
                    + ", max_frequency: 0.001, level: 2.5e-6}\n"
                    + "design: {cases: 14000, controls: 14000, depth: 1}\n")
            .plan();

    assertThat(power(plan)).isLessThan(0.1);
    assertThat(Pilots.codes(plan.warnings())).contains("no-imputation");
  }
}
