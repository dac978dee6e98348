package dev.rvplan.design.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rvplan.common.Interval;
import dev.rvplan.design.Discoveries;
import dev.rvplan.fit.effects.WaveResults;
import dev.rvplan.model.Design;
import dev.rvplan.model.Wave;
import dev.rvplan.testing.GeneStudy;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.RealWaves;
import dev.rvplan.testing.SimulatedExome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Forecasts of discoveries, against further waves of exomes whose effects are known. */
class DiscoveryTest {
  @TempDir Path folder;

  private static SimulatedExome exome(Wave.Kind kind, int genes, double share) {
    return new SimulatedExome(
        kind, genes, share, kind == Wave.Kind.BETA ? 0.6 : kind == Wave.Kind.CARRIERS ? 5 : 60, 11);
  }

  private static WaveResults wave(
      SimulatedExome exome, Wave.Kind kind, int times, double inflation) {
    return exome.wave(
        times * (kind == Wave.Kind.BETA ? 100_000 : 10_000),
        kind == Wave.Kind.CARRIERS ? times * 30_000 : 0,
        inflation);
  }

  private static int placeOf(Discoveries.Gene gene) {
    return Integer.parseInt(gene.region().substring(1)) - 1;
  }

  @ParameterizedTest
  @EnumSource(Wave.Kind.class)
  void theForecastAndTheEffectsAgreeWithTheTruth(Wave.Kind kind) {
    SimulatedExome exome = exome(kind, 6000, 0.04);
    WaveResults earlier = wave(exome, kind, 1, 1);
    GeneStudy study = exome.study(folder, earlier, 2, "");
    Discoveries found = study.discoveries();
    WaveResults all = earlier.plus(wave(exome, kind, 2, 1));
    List<Discoveries.Gene> hits =
        found.genes().stream()
            .filter(gene -> SimulatedExome.isSignificant(earlier, placeOf(gene), RealWaves.LEVEL))
            .toList();
    assertThat(found.already()).isEqualTo(hits.size()).isGreaterThan(5);
    assertThat(
            (double)
                found.genes().stream()
                    .filter(
                        gene -> SimulatedExome.isSignificant(all, placeOf(gene), RealWaves.LEVEL))
                    .count())
        .isBetween(found.total().low(), found.total().high())
        .isCloseTo(found.total().estimate(), withinPercentage(30));
    assertThat(found.genes().stream().mapToDouble(Discoveries.Gene::probability).sum())
        .isCloseTo(found.total().estimate(), within(1e-6));
    DoubleUnaryOperator log = kind == Wave.Kind.BETA ? own -> own : Math::log;
    assertThat(
            hits.stream()
                .mapToDouble(gene -> Math.abs(log.applyAsDouble(gene.effect().estimate())))
                .sum())
        .as("the winners' effects")
        .isCloseTo(
            hits.stream().mapToDouble(gene -> Math.abs(exome.effects[placeOf(gene)])).sum(),
            withinPercentage(10));
    Interval riskGenes = study.fit().learned().get(0).riskGenes();
    assertThat(
            (double)
                found.genes().stream()
                    .filter(
                        gene ->
                            Math.abs(exome.effects[placeOf(gene)])
                                >= (kind == Wave.Kind.BETA ? 0.1 : Math.log(2)))
                    .count())
        .isBetween(riskGenes.low(), riskGenes.high());
    assertThat(found.details().bySize())
        .extracting(point -> point.added().estimate())
        .isSorted()
        .hasSizeGreaterThan(5);
    assertThat(found.details().totalAtRate()).isGreaterThan(found.total().estimate());
  }

  @ParameterizedTest
  @EnumSource(Wave.Kind.class)
  void inflatedResultsWithoutEffectsPromiseNothing(Wave.Kind kind) {
    SimulatedExome exome = exome(kind, 10_000, 0);
    GeneStudy study = exome.study(folder, wave(exome, kind, 1, 1.1), 9, "");
    assertThat(study.discoveries().added().estimate()).isLessThan(1);
    assertThat(study.fit().learned().get(0).inflations().get(0).estimate())
        .isCloseTo(1.1, within(0.08));
    assertThat(Pilots.codes(study.fit().warnings())).contains("effects-unproven");
  }

  @Test
  void aReplicationTestsTheFurtherPeopleAlone() {
    SimulatedExome exome = exome(Wave.Kind.DE_NOVO, 3000, 0.08);
    Discoveries found =
        exome
            .study(folder, wave(exome, Wave.Kind.DE_NOVO, 1, 1), 1, ", use: replication")
            .discoveries();
    double mean =
        IntStream.range(0, 20)
            .mapToObj(any -> wave(exome, Wave.Kind.DE_NOVO, 1, 1))
            .mapToLong(
                next ->
                    found.genes().stream()
                        .filter(
                            gene ->
                                SimulatedExome.isSignificant(next, placeOf(gene), RealWaves.LEVEL))
                        .count())
            .average()
            .orElseThrow();
    assertThat(found.total().estimate()).isCloseTo(mean, withinPercentage(15));
  }

  /** Shallow cases beside deep controls would make every gene look protective. */
  @Test
  void aSearchGainsNothingFromWavesThatDifferInTheirCalls() throws IOException {
    SimulatedExome exome = exome(Wave.Kind.CARRIERS, 2000, 0.05);
    Files.writeString(
        folder.resolve("wave.tsv"), SimulatedExome.evidence(wave(exome, Wave.Kind.CARRIERS, 1, 1)));
    Design best =
        GeneStudy.of(
                folder,
                "evidence: {file: wave.tsv, cases: 10000, controls: 30000}\n"
                    + "calling: {preset: exome}\n"
                    + "cost: {per_sample: 60, per_depth: 2}\n"
                    + "design: {budget: 5e6}")
            .plan()
            .design()
            .orElseThrow();
    assertThat(best.depth()).isBetween(8.0, 30.0);
  }

  @Test
  void neitherTheOrderOfRowsNorASplitIntoWavesChangesTheForecast() throws IOException {
    SimulatedExome exome = exome(Wave.Kind.DE_NOVO, 3000, 0.08);
    WaveResults first = wave(exome, Wave.Kind.DE_NOVO, 1, 1);
    WaveResults second = wave(exome, Wave.Kind.DE_NOVO, 1, 1);
    Discoveries whole = exome.study(folder, first.plus(second), 1, "").discoveries();
    List<String> rows = new ArrayList<>(SimulatedExome.evidence(first).lines().toList());
    Collections.shuffle(rows.subList(1, rows.size()), new Random(1));
    Files.write(folder.resolve("a.tsv"), rows);
    Files.writeString(folder.resolve("b.tsv"), SimulatedExome.evidence(second));
    Files.writeString(folder.resolve("genes.tsv"), exome.table());
    GeneStudy waves =
        GeneStudy.of(
            folder,
            RealWaves.COMPLETE
                + "reference: {mutation_rates: genes.tsv}\n"
                + "evidence: {waves: [{file: a.tsv, trios: 10000}, {file: b.tsv, trios: 10000}]}\n"
                + "test: {level: 2.5e-6}\n"
                + "design: {trios: 20000, depth: 200}");
    assertThat(waves.fit().learned().get(0).inflations())
        .allSatisfy(own -> assertThat(own.estimate()).isCloseTo(1, within(0.1)));
    Discoveries split = waves.discoveries();
    assertThat(split.already()).isEqualTo(whole.already());
    assertThat(split.added().estimate()).isCloseTo(whole.added().estimate(), withinPercentage(3));
  }

  @Test
  void realTriosForecastTheirSuccessors() {
    Discoveries found =
        GeneStudy.of(folder, RealWaves.trioStudy(RealWaves.DDD, "lof", 18_783)).discoveries();
    assertThat(found.already()).isEqualTo(RealWaves.significant(RealWaves.DDD).size());
    assertThat((double) RealWaves.significant(RealWaves.BOTH).size())
        .isBetween(found.total().low(), found.total().high());
    assertThat(found.total().high() / found.total().low()).isLessThan(1.6);
  }

  /** Had the second wave's controls been counted for every gene, all would look associated. */
  @Test
  void aGeneIsPooledOnlyWithTheWavesThatHaveIt() throws IOException {
    SimulatedExome exome = exome(Wave.Kind.CARRIERS, 1000, 0);
    Files.writeString(
        folder.resolve("a.tsv"), SimulatedExome.evidence(exome.wave(30_000, 30_000, 1)));
    Files.write(
        folder.resolve("b.tsv"),
        SimulatedExome.evidence(exome.wave(2000, 200_000, 1)).lines().limit(100).toList());
    Files.writeString(folder.resolve("genes.tsv"), exome.table() + "UNSEEN\t1\t1\t1e-6\t0.002\n");
    Discoveries found =
        GeneStudy.of(
                folder,
                RealWaves.COMPLETE
                    + "reference: genes.tsv\n"
                    + "evidence: {waves: [{file: a.tsv, cases: 30000, controls: 30000}, {file:"
                    + " b.tsv, cases: 2000, controls: 200000}]}\n"
                    + "test: {level: 2.5e-6}\n"
                    + "design: {cases: 40000, controls: 4000, depth: 200}")
            .discoveries();
    assertThat(found.already()).isZero();
    assertThat(found.total().estimate() + found.falseDiscoveries()).isLessThan(0.5);
  }

  @ParameterizedTest
  @CsvSource({"60, 0.3", "3000, 0.1"})
  void manyRiskGenesAreNotTakenForOverdispersion(int genes, double share) {
    SimulatedExome exome = exome(Wave.Kind.CARRIERS, genes, share);
    GeneStudy study =
        exome.study(folder, wave(exome, Wave.Kind.CARRIERS, 3, 1), 1, ", constraint: none");
    assertThat(study.fit().learned().get(0).dispersions().get(0)).isLessThan(1.05);
    Discoveries found = study.discoveries();
    assertThat(found.total().estimate()).isGreaterThan(found.already());
  }

  @Test
  void aFewHitsAreNotTakenForInflation() throws IOException {
    Files.writeString(
        folder.resolve("hits.tsv"), "gene\tbeta\tse\nA\t-0.7\t0.1\nB\t1.4\t0.2\nC\t0.03\t0.025\n");
    GeneStudy study =
        GeneStudy.of(
            folder,
            RealWaves.COMPLETE
                + "trait: {kind: quantitative}\n"
                + "evidence: {file: hits.tsv, people: 50000, use: replication}\n"
                + "test: {level: 0.01}\n"
                + "design: {people: 50000, depth: 200}");
    assertThat(study.discoveries().total().estimate()).isBetween(1.9, 2.2);
    assertThat(Pilots.codes(study.fit().warnings()))
        .contains("effects-from-prior")
        .doesNotContain("effects-unproven");
  }

  @Test
  void aGeneThatAnotherMaskFoundIsNotNewToAnAssayWithoutIt() throws IOException {
    Files.writeString(
        folder.resolve("two.tsv"),
        "gene\tmask\tcase_carriers\tcontrol_carriers\n"
            + "A\tlof\t9\t2\n"
            + "A\tmissense\t80\t10\n"
            + "B\tlof\t3\t3\n"
            + "B\tmissense\t9\t9\n");
    Discoveries found =
        GeneStudy.of(
                folder,
                RealWaves.COMPLETE
                    + "evidence: {file: two.tsv, cases: 5000, controls: 5000}\n"
                    + "masks: {lof: {}, missense: {}}\n"
                    + "assays: {a: {masks: lof}}\n"
                    + "test: {level: 1e-4}\n"
                    + "design: {cases: 50000, controls: 50000, depth: 200}")
            .discoveries();
    assertThat(found.already()).isEqualTo(1);
    assertThat(found.added().estimate())
        .isCloseTo(found.genes().get(1).probability(), within(1e-9));
  }
}
