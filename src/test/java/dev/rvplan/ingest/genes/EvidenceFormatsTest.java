package dev.rvplan.ingest.genes;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rvplan.calling.CallingRule;
import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.study.Study;
import dev.rvplan.testing.GeneStudy;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each way to write the same results is read as the same numbers, or is refused. */
class EvidenceFormatsTest {
  private static final String TRIOS = "trios: 100";
  private static final String ARMS = "cases: 1000, controls: 4000";
  private static final String REGENIE =
      "CHROM GENPOS ID ALLELE0 ALLELE1 A1FREQ N TEST BETA SE CHISQ LOG10P EXTRA";

  @TempDir Path folder;

  private EvidenceTable read(byte[] file, String wave, String more) throws IOException {
    Files.write(folder.resolve("wave.txt"), file);
    Files.writeString(
        folder.resolve("rates.tsv"), "gene\tmu_lof\tmu_mis\nA\t1e-6\t1e-5\nB\t1e-6\t1e-5\n");
    String design =
        wave.contains("trios")
            ? "reference: {mutation_rates: rates.tsv}\ndesign: {trios: 9"
            : more.contains("quantitative")
                ? "design: {people: 9"
                : "design: {cases: 9, controls: 9";
    return Study.parse(
            folder.resolve("study.yaml").toString(),
            "evidence: {file: wave.txt, " + wave + "}\n" + more + "\n" + design + ", depth: 30}\n")
        .evidence()
        .read()
        .get(0);
  }

  /** A slash ends a line, and a tilde is a tab. */
  private EvidenceTable read(String text, String wave, String more) throws IOException {
    return read((text.replace("/", "\n").replace("~", "\t") + "\n").getBytes(UTF_8), wave, more);
  }

  private static List<String> numbers(EvidenceTable table, int mask) {
    return table.byMask().get(mask).stream()
        .map(
            result ->
                result.gene().name()
                    + " "
                    + Words.significant(result.first(), 3)
                    + " "
                    + Words.significant(result.second(), 3))
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "gene~mask~de_novo/A~lof~2/A~missense~1/B~lof~1|",
        "Gene,Mask,De Novo/A,LoF,2/A,Missense,1/B,LOF,1|",
        "\"\",\"gene\",\"mask\",\"de_novo\"/\"1\",\"A\",\"lof\",2/\"2\",\"A\",\"missense\",1/\"3\",\"B\",\"lof\",1|",
        "\"gene\" \"mask\" \"de_novo\"/\"1\" \"A\" \"lof\" 2/\"2\" \"A\" \"missense\" 1/\"3\" \"B\""
            + " \"lof\" 1|",
        "gene;mask;de_novo/A;lof;2,0/A;missense;1,0/B;lof;1,0|",
        "hgnc~n_lof~n_mis/A~2~1/B~1~NA|, columns: {gene: hgnc, de_novo: 'n_{mask}'}",
        "gene~site~mask~de_novo/A~x~lof~2/A~y~lof~7/A~x~missense~1/B~X~lof~1|, where: {site: x}",
        "gene~mask~de_novo/A~M1~2/A~M2~1/B~M1~1|, masks: {lof: M1, missense: M2}",
        "id~symbol~consequence/1~A~stop_gained/2~A~frameshift_variant/2~A~missense_variant/3~B~splice_donor_variant/3~B~intron_variant|",
        "gene~consequence/A~stop_gained/A~NA/A~stop_gained/A~missense_variant/B~stop_gained|",
        "proband~gene~consequence/p~A~stop_gained/p~A~stop_gained/q~A~frameshift_variant/q~A~missense_variant/q~B~stop_gained|"
      })
  void deNovoMutationsAreCountedInEveryLayout(String text, String keys) throws IOException {
    EvidenceTable table =
        read(text, TRIOS + (keys == null ? "" : keys), "masks: {lof: {}, missense: {}}");
    assertThat(numbers(table, 0)).containsExactly("A 2 0", "B 1 0");
    assertThat(numbers(table, 1)).first().isEqualTo("A 1 0");
  }

  @Test
  void aSpreadsheetsUnicodeTextWithDecimalCommasIsRead() throws IOException {
    assertThat(
            numbers(
                read(
                    "\uFEFFGENE\tBETA\tSE\r\nA\t-0,25\t5,00E-02\r\n".getBytes(UTF_16LE),
                    "people: 900",
                    "trait: {kind: quantitative}"),
                0))
        .containsExactly("A -0.25 0.05");
  }

  @Test
  void regeniesBurdenTestsAreTakenAtTheNearestLimitWithItsOwnSampleSize() throws IOException {
    EvidenceTable table =
        read(
            "##MASKS=<M1=\"LoF\">/"
                + REGENIE
                + "/1 5 A.M1.singleton ref M1.singleton 0.0001 50000 ADD 0.9 0.3 9 2.6 NA"
                + "/1 5 A.M1.0.01 ref M1.0.01 0.001 50000 ADD 0.4 0.1 16 4.2 NA"
                + "/1 5 A.M1.0.01 ref M1.0.01 NA 50000 ADD-SKAT NA NA 20 5.1 NA"
                + "/1 5 A NA NA NA 50000 GENE_P NA NA 20 5.1 DF=1"
                + "/2 9 RP1-5.2.M1.0.01 ref M1.0.01 0.004 50000 ADD -0.05 0.05 1 0.5 NA",
            "masks: {lof: M1}",
            "trait: {kind: quantitative}\nmasks: {lof: {max_frequency: 0.01}}");
    assertThat(numbers(table, 0)).containsExactly("A 0.4 0.1", "RP1-5.2 -0.05 0.05");
    assertThat(table.wave().cases()).isEqualTo(50_000);
  }

  /**
   * The estimate is that of 12 carriers among the cases and 8 among the controls, with its
   * likelihood ratio.
   */
  @Test
  void aLogOddsRatioBecomesTheCarriersThatGaveIt() throws IOException {
    assertThat(
            numbers(
                read(
                    REGENIE + "/1 5 A.M1.all ref M1.all 0.002 5000 ADD 1.79 0.46 15.3 4.0 NA",
                    ARMS,
                    ""),
                0))
        .containsExactly("A 12 8");
  }

  @Test
  void saigesRealOutputGivesEachArmsCopies() throws IOException {
    EvidenceTable table =
        read(
            Files.readAllBytes(Shared.data("saige-gene-results.txt")),
            "cases: 100, controls: 900",
            "masks: {lof: {max_frequency: 0.001}}");
    assertThat(numbers(table, 0)).first().isEqualTo("GENE1 2 3");
    assertThat(table.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "gene~de_novo/A~101|" + TRIOS + "|line 2: the count of 101 is above the 100 trios",
        "gene~de_novo/A~1/B~-1|" + TRIOS + "|line 3: de_novo",
        "gene~de_novo/A~1.5|" + TRIOS + "|whole number",
        "gene,de_novo/A,|" + TRIOS + "|write 0 for none",
        "gene~de_novo/A~1/a~2|" + TRIOS + "|listed again, after line 2",
        "gene~count/A~1|" + TRIOS + "|name them under evidence.columns",
        "gene~de_novo/A~1|" + TRIOS + ", columns: {de_novo: denovo_n}|the nearest is 'de_novo'",
        "gene~de_novo/A~1|" + ARMS + "|give evidence.trios",
        "gene~case_carriers~control_carriers/A~1~4001|" + ARMS + "|above the 4,000 controls",
        "gene~case_carriers~control_carriers/A~1~1.200|" + ARMS + "|control_carriers",
        "gene,case_carriers,control_carriers/A,1,1,200|" + ARMS + "|4 cells",
        "gene~case_carriers~control_carriers/A~1~4|cases: 1000|give evidence.controls",
        "gene~class~observed/A~lof~40|" + TRIOS + "|'observed' looks like a count",
        "gene~mask~de_novo/A~lof~4/B~~2|" + TRIOS + "|line 3: the row names no mask",
        "gene~beta~se/A~1~0|" + ARMS + "|must be above 0"
      })
  void whatCannotBeRightIsRefusedWithItsPlace(String text, String wave, String message) {
    assertThatThrownBy(() -> read(text, wave, ""))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("wave.txt", message);
  }

  @Test
  void estimatesInOtherUnitsAreRefusedUntilTheyAreNamed() throws IOException {
    String text = "gene~beta~se~frequency/A~3~0.9~0.001";
    assertThatThrownBy(() -> read(text, "people: 50000", "trait: {kind: quantitative}"))
        .hasMessageContaining("evidence.trait_sd");
    assertThat(numbers(read(text, "people: 50000, trait_sd: 9", "trait: {kind: quantitative}"), 0))
        .containsExactly("A 0.333 0.1");
  }

  @Test
  void genesThatMatchNothingAreNamedAndDatesAreRecognised() throws IOException {
    read("gene~de_novo/A~1/01-Mar~2/Q~3", TRIOS, "");
    String study =
        "evidence: {file: wave.txt, trios: 100}\n"
            + "reference: {mutation_rates: rates.tsv}\n"
            + "design: {trios: 9, depth: 30}";
    assertThat(GeneStudy.of(folder, study).fit().warnings())
        .filteredOn(warning -> warning.code().equals("evidence-unmatched"))
        .singleElement()
        .extracting(Warning::message)
        .asString()
        .contains("2 genes", "'Q', '01-Mar'", "dates: '01-Mar'");
    read("gene~de_novo/Q~3", TRIOS, "");
    assertThatThrownBy(() -> GeneStudy.of(folder, study))
        .hasMessageContaining("none of its genes, such as 'Q'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "test: {max_frequency: 0.001}|0.2|",
        "masks: {lof: {max_copies: 60}}|0.2|evidence-limit",
        "masks: {lof: {max_copies: 1}}|0.9|",
        "test: {level: 0.01}|0.4|"
      })
  void theLimitIsTheMasksOrElseTheTests(String limit, String beta, String warning)
      throws IOException {
    EvidenceTable table =
        read(
            REGENIE
                + "/1 5 A(ENSG07).lof.singleton ref lof.singleton 0.0001 50000 ADD 0.9 0.3 9 2.6"
                + " NA/1 5 A(ENSG07).lof.0.001 ref lof.0.001 0.0003 50000 ADD 0.2 0.2 1 0.5 NA/1 5"
                + " A(ENSG07).lof.0.01 ref lof.0.01 0.001 50000 ADD 0.4 0.1 16 4.2 NA",
            "people: 50000",
            "trait: {kind: quantitative}\n" + limit);
    assertThat(numbers(table, 0)).singleElement().asString().startsWith("A " + beta);
    assertThat(Pilots.codes(table.warnings())).isEqualTo(Stream.ofNullable(warning).toList());
  }

  private GeneStudy waves(String first, String second, String more) throws IOException {
    Files.writeString(folder.resolve("a.tsv"), first.replace('/', '\n').replace('~', '\t'));
    Files.writeString(folder.resolve("b.tsv"), second.replace('/', '\n').replace('~', '\t'));
    return GeneStudy.of(
        folder, "calling: {rule: alt-reads, min_reads: 3, coverage_cv: 0.5}\n" + more);
  }

  @Test
  void wavesAreMatchedHoweverTheyNameGenesAndWhateverTheirCalls() throws IOException {
    String study =
        "evidence: {waves: [{file: a.tsv, cases: 20000, controls: 5000}, {file: b.tsv, cases: 2000,"
            + " controls: 200000, depth: 6}]}\n"
            + "design: {cases: 9, controls: 9, depth: 30}";
    String first = "gene~case_carriers~control_carriers/A~2000~500";
    double called = CallingRule.altReads(3, 0.01, 0.5).callProbability(6);
    String counts = "~" + Math.round(200 * called) + "~" + Math.round(20_000 * called);
    assertThat(
            waves(first, "gene~gene_id~case_carriers~control_carriers/A~ENSG01" + counts, study)
                .discoveries()
                .genes())
        .singleElement()
        .satisfies(gene -> assertThat(gene.pValue()).isGreaterThan(0.1));
    assertThatThrownBy(
            () -> waves(first, "gene~case_carriers~control_carriers/ENSG01" + counts, study))
        .hasMessageContaining("b.tsv: none of its genes is in the waves before it");
    assertThatThrownBy(() -> waves(first, "", study.replace("file: b.tsv", "file: [a.tsv, c.tsv]")))
        .hasMessageContaining("c.tsv: no such file");
  }

  @Test
  void aListsRowsAddUpHoweverTheyNameAGeneAndScoresLeaveTheRatesAlone() throws IOException {
    Files.writeString(
        folder.resolve("scores.tsv"), "gene\tchromosome\tloeuf\tmu_lof\nA\t23\t0.1\t9e-5\n");
    GeneStudy study =
        waves(
            "gene~gene_id~consequence/A~ENSG01~stop_gained/A~NA~stop_gained/A~ENSG01~stop_gained",
            "gene~mu_lof/A~1e-6",
            "evidence: {file: a.tsv, trios: 1000, male_fraction: 1}\n"
                + "reference: {mutation_rates: b.tsv, scores: scores.tsv}\n"
                + "regions: {chromosomes: all}\n"
                + "design: {trios: 9, depth: 30}");
    assertThat(study.discoveries().genes().get(0).pValue())
        .isCloseTo(
            PoissonDistribution.of(1e-3 * 2 / 4.4).survivalProbability(2), withinPercentage(0.01));
  }

  @Test
  void consequencesThatNoMaskHoldsAreNamed() throws IOException {
    assertThat(
            read("gene~consequence/A~stop_gained/A~missense_variant/B~knockout", TRIOS, "")
                .warnings())
        .singleElement()
        .extracting(Warning::message)
        .asString()
        .contains("not used: 'knockout'.");
  }
}
