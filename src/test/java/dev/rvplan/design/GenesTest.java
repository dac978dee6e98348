package dev.rvplan.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rvplan.model.Arm;
import dev.rvplan.model.ArmDraws;
import dev.rvplan.model.Design;
import dev.rvplan.model.Draws;
import dev.rvplan.model.JointSpectrum;
import dev.rvplan.numerics.Special;
import dev.rvplan.power.counts.KnownGene;
import dev.rvplan.testing.Exomes;
import dev.rvplan.testing.GeneStudy;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each gene's power, given its own alleles. */
class GenesTest {
  private static final String SITES = "pilot: {spectra: sites.vcf}\n";
  private static final String SAME_COHORT =
      "regions: {file: annotation, correction: none, between_cohorts: 0}\n";
  private static final String TEST =
      "test: {kind: collapsing, level: 2.5e-6}\nmodel: {resamples: 0}\n";
  private static final String LOF = "masks: {lof: {effect: {odds_ratio: 3}}}\n";

  @TempDir private Path folder;

  private static String design(int cases, int controls) {
    return "design: {cases: " + cases + ", controls: " + controls + ", depth: 1000}\n";
  }

  private GeneStudy study(String text, String... genes) throws IOException {
    Exomes.sites(Exomes.amongOthers(30, genes)).write(folder.resolve("sites.vcf"));
    return GeneStudy.of(folder, text);
  }

  @ParameterizedTest
  @CsvSource({
    "collapsing, 2000, 100000, 10, 3e-4",
    "collapsing, 40000, 40000, 3, 3e-4",
    "collapsing, 5000, 495000, 0.3, 4e-3",
    "firth, 1000, 10000, 6, 1.5e-3",
    "firth, 300000, 300000, 1.22, 2e-3",
    "score, 5000, 50000, 2.5, 1e-3"
  })
  void aGeneOfGivenFrequencyHasTheCalculatorsPower(
      String kind, int cases, int controls, double ratio, double frequency) throws IOException {
    Files.writeString(folder.resolve("genes.tsv"), "gene\tfrequency\nG\t" + frequency + "\n");
    GeneStudy study =
        GeneStudy.of(
            folder,
            "reference: genes.tsv\neffect: {odds_ratio: "
                + ratio
                + "}\ntest: {kind: "
                + kind
                + ", level: 2.5e-6, weights: none}\n"
                + design(cases, controls));
    DoubleUnaryOperator exact =
        at ->
            new KnownGene(frequency, at, 1)
                .power(KnownGene.test(kind, 2.5e-6, 2), new Design(cases, controls, 1));
    RegionPower row = study.rows().get("G");
    assertThat(row.power())
        .isBetween(0.1, 0.95)
        .isCloseTo(exact.applyAsDouble(ratio), within(0.015));
    assertThat(study.plan().power().orElseThrow().estimate()).isCloseTo(row.power(), within(0.001));
    assertThat(exact.applyAsDouble(row.detectableOddsRatio())).isCloseTo(0.8, within(0.025));
    assertThat(row.masks().get(0).frequency().estimate())
        .isCloseTo(frequency, withinPercentage(0.1));
  }

  /**
   * A seen variant is Beta(n − σ, N − n + c + σ), and the unseen ones add s α (c + σ)_N / (c +
   * 1)_N.
   */
  @Test
  void theFrequencyIsThePosteriorMeanOfOneBetaProcess() throws IOException {
    GeneStudy study =
        study(
            SITES
                + SAME_COHORT
                + "model: {base: {mass: 2, concentration: 400, discount: 0.6}, effect: {odds_ratio:"
                + " 2}, resamples: 0}\n"
                + "test: {kind: collapsing}\n"
                + design(20_000, 20_000),
            "G missense_variant 1 1 2 7 20");
    double share =
        study.fit().genes().genes().stream()
            .filter(gene -> gene.name().equals("G"))
            .findFirst()
            .orElseThrow()
            .rates()
            .get(0)
            .share();
    double unseen =
        share * 2 * Math.exp(Special.logRising(400.6, 10_000) - Special.logRising(401, 10_000));
    assertThat(study.rows().get("G").masks().get(0).frequency().estimate())
        .isCloseTo((31 - 5 * 0.6) / 10_400 + unseen, withinPercentage(1));
  }

  @Test
  void aFounderAlleleCountsInFullAndAGeneWithoutVariantsStays() throws IOException {
    Map<String, RegionPower> rows =
        study(
                SITES + SAME_COHORT + TEST + LOF + design(10_000, 10_000),
                "FOUNDER stop_gained 1 25",
                "NEIGHBOUR stop_gained 1 1 1 1",
                "CONSTRAINED missense_variant 1 1 2")
            .rows();
    assertThat(rows.get("FOUNDER").power()).isGreaterThan(0.9);
    assertThat(rows.get("NEIGHBOUR").power()).isBetween(0.01, 0.4);
    assertThat(rows.get("CONSTRAINED").masks().get(0).frequency().estimate())
        .isBetween(1e-6, rows.get("NEIGHBOUR").masks().get(0).frequency().estimate());
  }

  @Test
  void aLimitOnCopiesFollowsTheSizeOfTheDesign() throws IOException {
    List<Double> frequencies = new ArrayList<>();
    for (int people : new int[] {100, 100_000}) {
      frequencies.add(
          study(
                  SITES
                      + SAME_COHORT
                      + TEST
                      + "masks: {lof: {max_copies: 5, effect: {odds_ratio: 3}}}\n"
                      + design(people, people),
                  "FOUNDER stop_gained 25")
              .rows()
              .get("FOUNDER")
              .masks()
              .get(0)
              .frequency()
              .estimate());
    }
    assertThat(frequencies.get(0)).isBetween(2e-3, 3e-3);
    assertThat(frequencies.get(1)).isLessThan(1e-4);
  }

  @Test
  void aGeneIsFoundIfAnyOfItsMasksIsAndTheLevelAllowsForThem() throws IOException {
    String masks =
        "masks:\n"
            + "  lof: {effect: {odds_ratio: 3}}\n"
            + "  missense: {effect: {odds_ratio: 1.6, causal_fraction: 0.5}}\n";
    GeneStudy apart =
        study(
            SITES
                + "regions: {between_cohorts: 0}\nmodel: {resamples: 0}\n"
                + masks
                + design(8000, 8000));
    assertThat(apart.plan().test().level()).isEqualTo(0.05 / 60);
    for (RegionPower row : apart.rows().values()) {
      assertThat(row.power())
          .isCloseTo(
              1 - (1 - row.masks().get(0).power()) * (1 - row.masks().get(1).power()),
              within(0.01));
    }
    assertThat(apart.plan().power().orElseThrow().estimate())
        .isBetween(0.3, 0.9)
        .isCloseTo(
            apart.rows().values().stream().mapToDouble(RegionPower::power).average().orElseThrow(),
            within(0.005));
    // The same variants twice are no second chance.
    for (RegionPower row :
        study(
                SITES
                    + "model: {resamples: 0, effect: {odds_ratio: 3}}\n"
                    + "masks: {a: {class: lof}, b: {consequences: stop_gained}}\n"
                    + design(8000, 8000))
            .rows()
            .values()) {
      assertThat(row.power()).isCloseTo(row.masks().get(0).power(), within(1e-9));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "collapsing, max_frequency: 0.001, 3000",
    "score, max_copies: 5, 30000",
    "skat, max_frequency: 0.0005, 30000",
    "skat-o, max_frequency: 0.001, 3000",
    "burden, max_frequency: 0.001, 3000"
  })
  void theMeanPowerIsThatOfTheRealTestOnSimulatedPeople(String kind, String limit, int controls)
      throws IOException {
    GeneStudy study =
        study(
            SITES
                + SAME_COHORT
                + "model: {resamples: 0}\n"
                + "masks: {missense: {effect: {odds_ratio: 4, causal_fraction: 0.6,"
                + " protective_fraction: 0.1}}}\n"
                + "test: {kind: "
                + kind
                + ", "
                + limit
                + ", level: 1.0e-3}\n"
                + design(3000, controls));
    Plan plan = study.plan();
    assertThat(plan.outcome().unlinkedPower())
        .isBetween(0.1, 0.9)
        .isCloseTo(study.simulated(plan, 1200), within(0.04));
  }

  /** Two causal alleles on one haplotype make one carrier, with both odds ratios. */
  @Test
  void aHaplotypeCarriesTheEffectsOfAllItsAlleles() throws IOException {
    Vcf vcf = Vcf.of(3000).info("GENE", "1", "String", "Gene");
    BiConsumer<String, int[]> add =
        (gene, range) ->
            vcf.record(
                "1 "
                    + (1000 + 100 * vcf.records().size())
                    + " A C PASS GENE="
                    + gene
                    + " GT "
                    + IntStream.range(0, 3000)
                        .mapToObj(i -> i >= range[0] && i < range[1] ? "0/1" : "0/0")
                        .collect(Collectors.joining(" ")));
    add.accept("LINKED", new int[] {0, 40});
    add.accept("LINKED", new int[] {0, 40});
    add.accept("APART", new int[] {0, 40});
    add.accept("APART", new int[] {40, 80});
    vcf.write(folder.resolve("pilot.vcf"));
    Map<String, RegionPower> rows =
        GeneStudy.of(
                folder,
                "pilot: {genotypes: pilot.vcf}\n"
                    + "regions: {file: annotation, correction: none}\n"
                    + "model: {base: {mass: 0.01, concentration: 1, discount: 0}, effect:"
                    + " {odds_ratio: 1.5}, resamples: 0}\n"
                    + "test: {kind: collapsing, max_frequency: 0.05, level: 1.0e-3}\n"
                    + design(1500, 1500))
            .rows();
    BiFunction<Double, Double, Double> exact =
        (frequency, ratio) ->
            new KnownGene(frequency, ratio, 1)
                .power(KnownGene.test("collapsing", 1e-3, 2), new Design(1500, 1500, 1));
    assertThat(rows.get("LINKED").power()).isCloseTo(exact.apply(40 / 6000.0, 2.25), within(0.02));
    assertThat(rows.get("APART").power()).isCloseTo(exact.apply(80 / 6000.0, 1.5), within(0.02));
  }

  @Test
  void commonAllelesThatSlipUnderTheLimitAtLowDepthHaveNoEffectUnlessTheStudySaysSo()
      throws IOException {
    ToDoubleFunction<String> power =
        more -> {
          try {
            return study(
                    SITES
                        + SAME_COHORT
                        + TEST
                        + "calling: {preset: genome}\n"
                        + "design: {cases: 100000, controls: 100000, depth: 1}\n"
                        + "masks: {lof: {max_frequency: 0.001, effect: {odds_ratio: 1.8"
                        + more
                        + "}}}\n",
                    "G stop_gained 1 200 250 300")
                .rows()
                .get("G")
                .power();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    assertThat(power.applyAsDouble("")).isLessThan(0.01);
    assertThat(power.applyAsDouble(", max_frequency: 0.5")).isGreaterThan(0.9);
  }

  @Test
  void onlyTheAssociatedGenesRaiseTheCasesForecast() throws IOException {
    List<Double> excesses = new ArrayList<>();
    for (String regions : List.of("", "regions: {associated_fraction: 0.1}\n")) {
      GeneStudy study = study(SITES + TEST + LOF + regions + design(5000, 5000));
      assertThat(Pilots.codes(study.plan().warnings()).contains("all-genes-associated"))
          .isEqualTo(regions.isEmpty());
      Draws each = Draws.of(10_000, 1);
      JointSpectrum spectrum =
          study
              .question()
              .genes()
              .forForecasts(study.fit(), study.question().testing())
              .model()
              .orElseThrow()
              .expected(new ArmDraws(each, each), ArmDraws.NONE, 1);
      excesses.add(spectrum.of(Arm.CASES).variants() - spectrum.of(Arm.CONTROLS).variants());
    }
    assertThat(excesses.get(1))
        .isPositive()
        .isCloseTo(0.1 * excesses.get(0), withinPercentage(0.1));
  }

  @Test
  void genesOnContigsThatThePilotLacksLeaveTheCorrection() throws IOException {
    Files.writeString(
        folder.resolve("genes.bed"),
        "1\t0\t500000\tA\n1\t500000\t900000\tB\n7\t0\t500000\tELSEWHERE\n");
    GeneStudy study =
        study(SITES + "regions: genes.bed\nmodel: {resamples: 0}\n" + LOF + design(5000, 5000));
    assertThat(study.rows()).containsOnlyKeys("A", "B");
    assertThat(study.plan().test().level()).isEqualTo(0.025);
    assertThat(study.fit().warnings())
        .anyMatch(
            warning ->
                warning.code().equals("regions-left-out")
                    && warning.message().contains("'ELSEWHERE'"));
  }
}
