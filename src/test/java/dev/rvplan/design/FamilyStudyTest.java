package dev.rvplan.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.fit.effects.WaveResults;
import dev.rvplan.fit.genes.GeneFit;
import dev.rvplan.model.EffectScale;
import dev.rvplan.model.Inheritance;
import dev.rvplan.model.Phenotype;
import dev.rvplan.model.Wave;
import dev.rvplan.numerics.Variates;
import dev.rvplan.power.trios.MutableGene;
import dev.rvplan.testing.GeneStudy;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.RealWaves;
import dev.rvplan.testing.Reference;
import dev.rvplan.testing.Shared;
import dev.rvplan.testing.SimulatedExome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Studies of trios, recessive genes and X, against people who are simulated read by read. */
class FamilyStudyTest {
  private static final int STUDIES = 8000;
  private static final double LEVEL = 1e-4;
  private static final String CALLS =
      "calling: {rule: alt-reads, min_reads: 3, error_rate: 0}\n"
          + "regions: {chromosomes: all, correction: none}\n";

  @TempDir Path folder;
  private final Variates random = new Variates(3, 0);

  private GeneStudy study(String genes, String text) throws IOException {
    Files.writeString(folder.resolve("genes.tsv"), genes.replace(' ', '\t'));
    return GeneStudy.of(folder, CALLS + text);
  }

  private boolean isCalled(double depth) {
    return random.poisson(depth / 2) >= 3;
  }

  private static double share(BooleanSupplier rejects) {
    return IntStream.range(0, STUDIES)
        .map(study -> rejects.getAsBoolean() ? 1 : 0)
        .average()
        .orElseThrow();
  }

  /** A son's X is his mother's, and fathers pass on 3.4 times as many mutations. */
  @ParameterizedTest
  @CsvSource({"1, 14", "1, 60", "X, 18"})
  void triosHaveThePowerOfSimulatedFamilies(String chromosome, double depth) throws IOException {
    double gametes = chromosome.equals("X") ? 2 * 1200 + 2 / 4.4 * 1800 : 2 * 3000;
    BooleanSupplier isFound =
        () -> isCalled(depth) && random.poisson(depth) >= 10 && random.poisson(depth) >= 10;
    PoissonDistribution byChance = PoissonDistribution.of(4e-6 * gametes * share(isFound));
    double simulated =
        share(
            () ->
                byChance.survivalProbability(
                        (int)
                                IntStream.range(0, random.poisson(150 * 4e-6 * gametes))
                                    .filter(mutation -> isFound.getAsBoolean())
                                    .count()
                            - 1)
                    <= LEVEL);
    GeneStudy study =
        study(
            "gene chromosome mu_lof\nA " + chromosome + " 4e-6\n",
            "reference: {mutation_rates: genes.tsv}\n"
                + "effect: {relative_risk: 150}\n"
                + "test: {level: 1e-4}\n"
                + "design: {trios: 3000, male_fraction: 0.6, depth: "
                + depth
                + "}");
    assertThat(study.rows().get("A").power())
        .isBetween(0.2, 0.8)
        .isCloseTo(simulated, within(0.02));
    assertThat(study.simulated(study.plan(), STUDIES)).isCloseTo(simulated, within(0.025));
  }

  /**
   * The called carriers among some people of one sex, of whom a share have so many alleles that
   * must be called.
   */
  private int called(int people, double share, double ratio, int alleles) {
    return (int)
        IntStream.range(0, random.binomial(people, share * ratio / (1 - share + share * ratio)))
            .filter(person -> IntStream.range(0, alleles).allMatch(allele -> isCalled(9)))
            .count();
  }

  @ParameterizedTest
  @CsvSource({
    "1, recessive, 0.005, 0, 150",
    "1, recessive, 0.003, 0.03, 35",
    "X, recessive, 0.001, 0.03, 8",
    "X, dominant, 0.001, 0, 4"
  })
  void casesAndControlsHaveThatOfSimulatedPeopleOfBothSexes(
      String chromosome, String inheritance, double frequency, double inbreeding, double ratio)
      throws IOException {
    boolean recessive = inheritance.equals("recessive");
    double diploid =
        recessive
            ? inbreeding * frequency + (1 - inbreeding) * frequency * frequency
            : 1 - Math.pow(1 - frequency, 2);
    double males = chromosome.equals("X") ? 0.6 : 0;
    ToDoubleBiFunction<Integer, Double> arm =
        (people, own) ->
            called((int) (males * people), frequency, own, 1)
                + called((int) ((1 - males) * people), diploid, own, recessive ? 2 : 1);
    Wave sizes = new Wave("", Wave.Kind.CARRIERS, 2000, 20_000, 1);
    double simulated =
        share(
            () ->
                SimulatedExome.isSignificant(
                    WaveResults.of(
                        sizes,
                        new double[] {arm.applyAsDouble(2000, ratio)},
                        new double[] {arm.applyAsDouble(20_000, 1.0)}),
                    0,
                    LEVEL));
    GeneStudy study =
        study(
            "gene chromosome frequency\nA " + chromosome + " " + frequency + "\n",
            "reference: genes.tsv\ntrait: {inheritance: %s}\neffect: {odds_ratio: %s}\ntest: {kind: collapsing, level: 1e-4}\ndesign: {cases: 2000, controls: 20000, male_fraction: 0.6, depth: 9%s}"
                .formatted(inheritance, ratio, recessive ? ", inbreeding: " + inbreeding : ""));
    assertThat(study.rows().get("A").power())
        .isBetween(0.15, 0.85)
        .isCloseTo(simulated, within(0.02));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "effect: {odds_ratio: 4}|male_fraction: {cases: 0.8, controls: 0.4}",
        "effect: {case_share: 0.003}|male_fraction: 0.5",
        "trait: {inheritance: recessive};effect: {odds_ratio: 9}|male_fraction: {cases: 0.7,"
            + " controls: 0.45}, inbreeding: {cases: 0.02, controls: 0.01}"
      })
  void soDoArmsThatDiffer(String effect, String people) throws IOException {
    GeneStudy study =
        study(
            "gene chromosome frequency\nA X 0.001\nB 2 0.002\nC X 0.0002\n",
            "reference: genes.tsv\n"
                + effect.replace(';', '\n')
                + "\n"
                + "test: {kind: collapsing, level: 1e-4}\n"
                + "design: {cases: 2000, controls: 20000, depth: 9, "
                + people
                + "}");
    Plan plan = study.plan();
    assertThat(plan.outcome().unlinkedPower())
        .isBetween(0.1, 0.85)
        .isCloseTo(study.simulated(plan, STUDIES), within(0.02));
  }

  /**
   * In a gene that only new mutations keep in the population, cases and probands are the same
   * people.
   */
  @Test
  void aRelativeRiskGivesCasesAsManyAllelesAsProbands() throws IOException {
    String genes = "gene chromosome frequency mu_lof\nA 1 0 4e-6\n";
    String common = "reference: genes.tsv\neffect: {relative_risk: 200}\n";
    assertThat(
            study(
                    genes,
                    common
                        + "test: {kind: collapsing}\n"
                        + "design: {cases: 3000, controls: 9000, depth: 200}")
                .rows()
                .get("A")
                .masks()
                .get(0)
                .carriers()
                .cases())
        .isCloseTo(2 * 3000 * 4e-6 * 200, withinPercentage(1))
        .isCloseTo(
            study(genes, common + "design: {trios: 3000, depth: 200}")
                .rows()
                .get("A")
                .masks()
                .get(0)
                .carriers()
                .cases(),
            withinPercentage(1));
  }

  @Test
  void inTriosNeitherTheOrderOfMasksNorARepeatedOneChangesPower() throws IOException {
    String genes = "gene chromosome mu_lof mu_mis\nA 1 4e-6 3e-5\nB X 3e-6 2e-5\n";
    String lof = "{class: lof, effect: {relative_risk: %d}}".formatted(50 + random.below(100));
    String missense = "missense: {effect: {relative_risk: 60, causal_fraction: 0.3}}";
    String rest =
        "reference: {mutation_rates: genes.tsv}\n"
            + "test: {level: 1e-4}\n"
            + "design: {trios: 3000, depth: 30}\n";
    GeneStudy study = study(genes, rest + "masks: {a: " + lof + ", " + missense + "}");
    Plan plan = study.plan();
    assertThat(plan.power().orElseThrow().estimate())
        .isBetween(0.2, 0.8)
        .isCloseTo(study.simulated(plan, STUDIES), within(0.02))
        .isCloseTo(
            study(genes, rest + "masks: {" + missense + ", b: " + lof + ", a: " + lof + "}")
                .plan()
                .power()
                .orElseThrow()
                .estimate(),
            within(1e-9));
  }

  @Test
  void aGeneHasItsOwnEffectAndTheSameDetectableOne() throws IOException {
    String rest =
        "reference: genes.tsv\n"
            + "test: {kind: collapsing, level: 1e-4}\n"
            + "design: {cases: 3000, controls: 9000, depth: 30}\n";
    GeneStudy own =
        study(
            "gene chromosome frequency odds_ratio\n"
                + "A 1 0.001 3\n"
                + "B 1 0.001 40\n"
                + "C 1 0.001 50\n"
                + "D 1 0.001 NA\n",
            rest);
    RegionPower stated =
        study("gene chromosome frequency\nA 1 0.001\n", rest + "effect: {odds_ratio: 3}")
            .rows()
            .get("A");
    Map<String, RegionPower> rows = own.rows();
    assertThat(rows.get("A").power()).isBetween(0.1, 0.9).isCloseTo(stated.power(), within(0.005));
    assertThat(rows.values())
        .allSatisfy(
            row ->
                assertThat(row.detectableOddsRatio())
                    .isCloseTo(stated.detectableOddsRatio(), withinPercentage(3)));
    assertThat(rows.get("D").power()).isLessThan(1e-3);
    assertThat(Pilots.codes(own.fit().warnings())).contains("effect-missing");
  }

  @Test
  void aMaskTestsOnlyTheGenesThatMeetItsConditions() throws IOException {
    Map<String, RegionPower> rows =
        study(
                "gene chromosome mu_lof mu_mis pLI\nA 1 4e-6 3e-5 0.99\nB 1 4e-6 3e-5 0.2\n",
                "reference: {mutation_rates: genes.tsv}\n"
                    + "effect: {relative_risk: 100}\n"
                    + "design: {trios: 3000, depth: 30}\n"
                    + "masks: {lof: {}, missense: {genes: pLI>=0.9}}")
            .rows();
    assertThat(rows.get("A").masks().get(1).power()).isGreaterThan(0.9);
    assertThat(rows.get("B").masks().get(1).power()).isLessThan(1e-12);
    assertThat(rows.get("B").power()).isCloseTo(rows.get("A").masks().get(0).power(), within(1e-9));
  }

  @Test
  void aGeneWithoutARateOrACarrierIsNamed() throws IOException {
    String genes = "gene chromosome frequency mu_lof\nA 1 0.001 4e-6\nB 1 0 NA\n";
    assertThat(
            study(
                    genes,
                    "reference: genes.tsv\n"
                        + "effect: {relative_risk: 100}\n"
                        + "design: {trios: 3000, depth: 30}")
                .plan()
                .warnings())
        .filteredOn(warning -> warning.message().contains("'B'"))
        .extracting(Warning::code)
        .containsExactly("no-mutation-rate");
    assertThat(
            study(
                    genes,
                    "reference: genes.tsv\n"
                        + "effect: {odds_ratio: 5000}\n"
                        + "design: {cases: 30, controls: 3000, depth: 30}")
                .plan()
                .warnings())
        .filteredOn(warning -> warning.message().contains("'B'"))
        .extracting(Warning::code)
        .containsExactly("no-carriers");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "effect: {odds_ratio: 2, relative_risk: 2};design: {trios: 90, depth: 9}|use one of them"
            + " throughout",
        "effect: {penetrance: 0.5};design: {trios: 90, depth: 9}|add model.effect.prevalence",
        "effect: {relative_risk: 900, prevalence: 0.01};design: {trios: 90, depth: 9}|a risk above"
            + " 1",
        "effect: {relative_risk: 9};design: {trios: 90, controls: 90, depth: 9}|trios have none",
        "effect: {relative_risk: 9};trait: {inheritance: recessive};design: {trios: 90, depth:"
            + " 9}|cannot plan a recessive gene",
        "effect: {odds_ratio: 9};design: {cases: 90, controls: 90, depth: 9, inbreeding: 0.1}|is"
            + " for recessive genes",
        "masks: {missense: {effect: {relative_risk: 9}}};design: {trios: 90, depth: 9}|missense",
        "masks: {lof: {genes: shet>0.1, effect: {relative_risk: 9}}};design: {trios: 90, depth:"
            + " 9}|column 'shet'"
      })
  void aStudyThatCannotBeMeantIsRefused(String lines, String message) {
    assertThatThrownBy(
            () ->
                study(
                        "gene chromosome frequency mu_lof\nA 1 0.001 4e-6\n",
                        "reference: genes.tsv\n" + lines.replace(';', '\n'))
                    .plan())
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mutation_rates: %1$s", "genes: %2$s"})
  void theSynonymousMutationsOfRealTriosAreExpected(String source) {
    GeneFit genes =
        GeneStudy.of(
                folder,
                CALLS
                    + "reference: {"
                    + source.formatted(
                        Shared.data("mutation-rates.tsv.gz"),
                        Shared.data("gnomad-v2.1.1-genes.tsv.gz"))
                    + "}\n"
                    + "masks: {synonymous: {effect: {relative_risk: 2}}}\n"
                    + "design: {trios: 1000, depth: 200}")
            .fit()
            .genes();
    double perTrio =
        genes.genes().stream()
            .mapToDouble(
                gene ->
                    new MutableGene(
                                gene.facts().mutationRate(0),
                                1,
                                1,
                                Phenotype.disease(
                                    EffectScale.RELATIVE_RISK, Inheritance.DE_NOVO, 0),
                                gene.facts().onX() ? 0.56 : 0)
                            .expected(1000)
                        / 1000)
            .sum();
    List<Reference> found = RealWaves.table("de-novo-dd.tsv.gz");
    for (String cohort : List.of("ddd4293", "ddd9858", "genedx18783")) {
      assertThat(perTrio * RealWaves.trios(List.of(cohort)))
          .as(cohort)
          .isCloseTo(
              found.stream().mapToInt(row -> row.whole(cohort + "_syn")).sum(),
              withinPercentage(15));
    }
  }
}
