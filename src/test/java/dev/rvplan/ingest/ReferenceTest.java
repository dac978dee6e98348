package dev.rvplan.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rvplan.cli.Rvplan;
import dev.rvplan.common.Warning;
import dev.rvplan.design.RegionPower;
import dev.rvplan.pilot.GeneReference;
import dev.rvplan.testing.Exomes;
import dev.rvplan.testing.GeneStudy;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Reference;
import dev.rvplan.testing.Shared;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.SpearmansCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Constraint tables and plain tables, alone and beside a pilot. */
class ReferenceTest {
  private static final String REST =
      "model: {resamples: 0, effect: {odds_ratio: 3}}\n"
          + "design: {cases: 40000, controls: 40000, depth: 1000}\n";

  @TempDir private Path folder;

  private GeneStudy study(String table, String more) throws IOException {
    Files.writeString(folder.resolve("genes.tsv"), table);
    return GeneStudy.of(folder, "reference: genes.tsv\n" + more + REST);
  }

  private static double frequency(GeneStudy study, String gene) {
    return study.rows().get(gene).masks().get(0).frequency().estimate();
  }

  @Test
  void aPointBetweenThousandsIsNotTakenForDecimals() {
    assertThatThrownBy(() -> study("gene\tobs_lof\tobs_mis\nA\t30\t2.400\n", ""))
        .hasMessageContaining("line 2: obs_mis is '2.400', which could be thousands or decimals");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "gene;obs_lof;exp_lof/A;0;98.429",
        "gene;obs_lof;exp_lof/A;0;98,429",
        "gene,obs_lof,exp_lof/A,0,\"98,429\""
      })
  void expectedVariantsHaveDecimalsAndNoThousands(String table) throws IOException {
    double clean = frequency(study("gene\tobs_lof\texp_lof\nA\t0\t98.429\n", ""), "A");
    assertThat(frequency(study(table.replace('/', '\n') + "\n", ""), "A")).isEqualTo(clean);
  }

  @Test
  void theFourthReleaseGivesOneTranscriptAGeneAndNoneOnX() throws IOException {
    GeneStudy study =
        study(
            """
            gene,gene_id,transcript,canonical,mane_select,lof_hc_lc.obs,lof.obs,mis.obs,syn.obs,chromosome
            A,11,NM_1.2,true,true,1,99,9,9,NA
            A,ENSG01,ENST1,false,false,1,5,9,9,chr2
            A,ENSG01,ENST2,true,true,1,40,300,90,chr2
            A,ENSG01,ENST3,false,false,1,7,9,9,chr2
            B,12,NM_2.1,true,true,1,NA,20,9,NA
            ONX,ENSG03,ENST4,true,false,1,8,9,9,chrX
            """,
            "masks: {lof: {}, missense: {}}\n");
    GeneReference table = study.study().reference().read();
    assertThat(table.people()).isEqualTo(730_947);
    assertThat(table.genes().get(0).figures())
        .map(GeneReference.Figures::variants)
        .containsExactly(40.0, 300.0, 90.0);
    assertThat(study.rows()).containsOnlyKeys("A", "B");
    assertThat(study.fit().warnings())
        .map(Warning::message)
        .satisfiesExactly(
            first -> assertThat(first).contains("'ONX'"),
            second -> assertThat(second).contains("'B'"));
  }

  @Test
  void theSameCountFromMorePeopleMeansARarerGene() throws IOException {
    Files.writeString(folder.resolve("genes.tsv"), "gene\tobs_lof\nA\t20\n");
    IntToDoubleFunction frequency =
        people ->
            frequency(
                GeneStudy.of(
                    folder, "reference: {genes: genes.tsv, people: " + people + "}\n" + REST),
                "A");
    assertThat(frequency.applyAsDouble(1_000_000)).isLessThan(frequency.applyAsDouble(100_000) / 2);
  }

  @Test
  void thePilotUpdatesTheReferenceWhichSuppliesTheGenesThatItLacks() throws IOException {
    Exomes.sites(
            Exomes.amongOthers(
                20, "FOUNDER stop_gained 60", "RENAMED stop_gained 2", "XGENE stop_gained 3"))
        .write(folder.resolve("sites.vcf"));
    String table =
        "gene\tobs_lof\tobs_mis\tclassic_caf\tmax_af\n"
            + IntStream.range(0, 20)
                .mapToObj(gene -> "b" + gene + "\t12\t200\t5e-4\t1e-4\n")
                .collect(Collectors.joining())
            + "FOUNDER\t3\t10\t1e-4\t5e-5\nABSENT\t60\t900\t0.203\t0.2\nXGENE\t9\t90\tNA\tNA\n";
    GeneStudy both =
        study(
            table,
            "pilot: {spectra: sites.vcf}\nmasks: {lof: {}}\nregions: {between_cohorts: 0}\n");
    assertThat(frequency(both, "FOUNDER")).isCloseTo(6e-3, withinPercentage(15));
    assertThat(frequency(both, "ABSENT")).isBetween(1e-3, 1e-2);
    assertThat(both.rows()).hasSize(22).containsKey("B7").doesNotContainKeys("RENAMED", "XGENE");
    assertThat(
            both.fit().warnings().stream()
                .collect(Collectors.toMap(Warning::code, Warning::message, String::concat)))
        .hasEntrySatisfying(
            "reference-unmatched", message -> assertThat(message).contains("'RENAMED'"))
        .hasEntrySatisfying("reference-only", message -> assertThat(message).contains("'ABSENT'"))
        .hasEntrySatisfying("regions-left-out", message -> assertThat(message).contains("'XGENE'"));
  }

  @Test
  void aPlainTableGivesEachMaskItsFrequencyAndMatchesByEnsemblId() throws IOException {
    Files.writeString(
        folder.resolve("genes.gtf"),
        "1\tx\texon\t1\t900\t.\t+\t.\tgene_id \"ENSG07.4\"; gene_name \"NEW\";\n");
    RegionPower row =
        study(
                "Gene;Mask;Frequency\r\n"
                    + "ENSG07;Missense;0,2%\r\n"
                    + "ENSG07;LoF;0,0001\r\n"
                    + "OTHER;LoF;0,1\r\n",
                "regions: genes.gtf\nmasks: {lof: {}, missense: {}}\n")
            .rows()
            .get("NEW");
    assertThat(row.masks().get(0).frequency().estimate()).isCloseTo(1e-4, withinPercentage(0.1));
    assertThat(row.masks().get(1).frequency().estimate()).isCloseTo(2e-3, withinPercentage(0.1));
  }

  @Test
  void aGuessedEncodingIsReportedWithoutAPilotToo() throws IOException {
    Files.write(
        folder.resolve("genes.tsv"),
        "gene\tfrequency\nG\u00e9\t0.001\n".getBytes(StandardCharsets.ISO_8859_1));
    assertThat(Pilots.codes(GeneStudy.of(folder, "reference: genes.tsv\n" + REST).fit().warnings()))
        .containsExactly("encoding-assumed");
  }

  @Test
  void aMissingFrequencyIsNoSilentZeroAndSimulateRefusesAReference() throws IOException {
    GeneStudy study =
        study(
            "gene\tmask\tfrequency\nA\tlof\tNA\nA\tmissense\t0.001\n",
            "masks: {lof: {}, missense: {}}\n");
    assertThat(study.fit().warnings())
        .singleElement()
        .matches(
            warning ->
                warning.message().contains("no figure in some mask")
                    && warning.message().contains("'A'"));
    assertThat(
            Rvplan.run("simulate", study.study().path(), "--out", folder.resolve("out")).refusal())
        .contains("check.replicates");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "gene,pLI/A,1 | '' | line 1: the table has no column frequency",
        "name,frequency/A,0.1 | '' | no header with the column gene",
        "gene,frequency/A,often | '' | line 2: frequency is 'often'",
        "gene,frequency/A,0.01/A,0.02 | '' | line 3: the gene is listed again",
        "gene,obs_lof/A,3 | masks: {missense: {}} | no column of observed missense variants",
        "gene,obs_lof/A,3 | masks: {mine: {}} | give it a class",
        "gene,frequency/A,0.01 | masks: {lof: {}, missense: {}} | no column mask"
      })
  void aTableWithoutWhatIsNeededGetsOneMessage(String table, String masks, String message)
      throws IOException {
    Files.writeString(folder.resolve("genes.csv"), table.replace('/', '\n'));
    Path study =
        Files.writeString(
            folder.resolve("study.yaml"), "reference: genes.csv\n" + masks + "\n" + REST);
    assertThat(Rvplan.run("check", study).refusal()).contains("genes.csv", message);
  }

  @Test
  void gnomadAloneRanksGenesAsUkBiobankDoes() throws IOException {
    Map<String, RegionPower> rows =
        GeneStudy.of(
                folder, "reference: '" + Shared.data("gnomad-v2.1-genes.txt.gz") + "'\n" + REST)
            .rows();
    List<Reference> truth =
        Reference.parse(Files.readString(Shared.data("ukb-lof-genes.tsv"))).stream()
            .filter(gene -> rows.containsKey(gene.text("gene")))
            .toList();
    assertThat(
            truth.stream()
                .filter(
                    gene ->
                        rows.get(gene.text("gene"))
                            .masks()
                            .get(0)
                            .frequency()
                            .covers(gene.number("frequency")))
                .count())
        .isGreaterThan((long) (0.88 * truth.size()));
    assertThat(
            new SpearmansCorrelation()
                .correlation(
                    truth.stream().mapToDouble(gene -> gene.number("frequency")).toArray(),
                    truth.stream()
                        .mapToDouble(gene -> rows.get(gene.text("gene")).power())
                        .toArray()))
        .isGreaterThan(0.6);
  }
}
