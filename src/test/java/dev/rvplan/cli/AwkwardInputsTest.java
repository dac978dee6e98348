package dev.rvplan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.study.Study;
import dev.rvplan.testing.Reference;
import dev.rvplan.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The invented inputs in {@code src/test/resources/cases}, through the command line. */
class AwkwardInputsTest {
  private static final Path CASES = Path.of("src/test/resources/cases");

  @TempDir Path folder;

  private static Shell.Result run(String name, String arguments) {
    return Rvplan.run(
        Arrays.stream(arguments.split(" "))
            .map(
                word ->
                    Files.exists(CASES.resolve(name).resolve(word))
                        ? CASES.resolve(name).resolve(word)
                        : word)
            .toArray());
  }

  private JsonNode result(String name) throws IOException {
    return Rvplan.result(CASES.resolve(name).resolve("study.yaml"), folder);
  }

  /** A case's study with more keys under pilot. */
  private JsonNode resultWith(String name, String file, String keys) throws IOException {
    Path study = folder.resolve("changed.yaml");
    Files.writeString(
        study,
        Files.readString(CASES.resolve(name).resolve("study.yaml"))
            .replace(
                file, "'" + CASES.resolve(name).resolve(file).toAbsolutePath() + "', " + keys));
    return Rvplan.result(study, folder.resolve("changed"));
  }

  private List<String> regions() throws IOException {
    return Rvplan.table(folder, "regions").stream()
        .map(row -> row.text("region") + " " + row.text("pilot_variants"))
        .sorted()
        .toList();
  }

  private static String warning(JsonNode result, String code) {
    return result.get("warnings").findParents("code").stream()
        .filter(warning -> warning.get("code").asText().equals(code))
        .map(warning -> warning.get("message").asText())
        .collect(Collectors.joining());
  }

  /** Rows are cohort, draws, k and variants. With no message, there must be no warning. */
  @ParameterizedTest(name = "{0} {1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          bcsq-multiallelic|in.vcf --consequences stop_gained|all 8 1 1|
          bed-zero-length|in.vcf --within r.bed|all 8 1 1|the first on line 2
          bed12-blocks|in.vcf --within r.bed|all 8 1 1|
          chr-23-26-vcf|in.vcf|all 12 1 2|skipped 4 records on X, Y or MT
          chr-alt-decoy|in.vcf|all 12 1 2|'chrEBV', 'chrUn_JTFH01000001v1_decoy', 'chrX_KI
          chr-refseq|in.vcf|all 12 1 2|skipped 3 records on X, Y or MT
          consequence-typo|in.vcf --consequences stop_gained,misense|all 8 1 1|'misense' matched no
          consequence-typo|in.vcf --consequences stop_gained,missense|all 8 1 1/all 8 2 1|
          csq-field-filter|pilot.vcf --info LoF=HC|all 40 1 1|
          csq-field-filter|pilot.vcf --info REVEL>0.5|all 40 3 1|
          dbnsfp-ampersand|pilot.vcf --info REVEL_score>0.5|all 40 1 1/all 40 2 1/all 40 3 1|
          dbnsfp-ampersand|pilot.vcf --info Polyphen2_HDIV_pred!=D|all 40 4 1|
          psam-batch|pilot.pgen|all 40 1 1/all 40 2 1/all 40 3 1/all 40 4 1/all 40 5 1|
          psam-sid|pilot.pgen|all 40 1 1/all 40 2 1/all 40 3 1/all 40 4 1/all 40 5 1|
          regenie-lifted-ids|pilot.vcf --within anno.txt --mask LoF|all 40 1 1/all 40 2 1/all 40 3 1|
          regenie-one-weight|pilot.vcf --within anno.txt --mask LoF|all 40 1 1/all 40 3 1|
          csq-after-split|in.vcf --consequences stop_gained|all 12 1 1|
          fam-repeated-iid|p.bed|cases 6 1 6/controls 6 1 15|
          fid-iid-vcf-names|in.vcf --samples s.tsv|cases 6 1 6/controls 6 1 15|
          ft-failed|in.vcf|all 12 1 2|2 genotypes set to missing
          gnomad-joint|in.vcf|all 200 1 2/all 200 2 2|
          gnomad-joint|in.vcf --populations nfe|nfe 100 1 4|
          gnomad-joint|in.vcf --populations joint|joint 200 1 2/joint 200 2 2|
          info-missing-dot|in.vcf --info !gAF|all 8 1 2/all 8 2 1|
          info-number-r|in.vcf --info AD>=10|all 8 2 1/all 8 3 1|
          info-percent|in.vcf --info NOTE=a:b|all 8 1 1|
          lgt-only|in.vcf|all 12 1 2/all 12 2 1|
          min-dp-without-dp|in.vcf --min-dp 10|all 12 1 1|1 genotypes set to missing
          octopus-star|in.vcf|all 12 1 1|
          plink-cattle|p.bed|all 8 1 8|'30' were left out
          plink-cattle|p.bed --autosomes 29|all 8 1 8|
          plink-cattle|p.bed --autosomes 38|all 8 1 9|
          popmap-headerless|in.vcf --samples s.tsv|north 6 1 6/south 6 1 15|
          refseq-sex|in.vcf|all 8 1 1|'chrX_KI270880v1_alt'
          saige-group|in.vcf --within r.txt|all 12 1 2|
          saige-group|in.vcf --within r.txt --mask lof|all 12 1 2|
          setlist-ukb-indel|in.vcf --within r.txt|all 12 1 2|
          sheet-person-id|in.vcf --samples s.tsv|cases 6 1 6/controls 6 1 15|
          sheet-r-rownames|in.vcf --samples s.tsv|cases 6 1 6/controls 6 1 15|
          sites-ac-dot|in.vcf|all 8 1 1/all 8 2 1|
          two-status-columns|in.vcf --samples s.tsv|cases 6 1 6/controls 6 1 15|'phenotype', not 'status'
          two-status-columns|in.vcf --samples s.tsv --status-column status|cases 6 1 12/controls 6 1 9|
          vep-as-ann|in.vcf --consequences HIGH|all 8 1 1/all 8 2 1/all 8 3 1|
          """)
  void spectraAreRight(String name, String arguments, String rows, @Nullable String message) {
    Shell.Result result = run(name, "spectrum " + arguments);
    assertThat(result.ok().replace('\t', ' ').lines().skip(1)).containsExactly(rows.split("/"));
    if (message == null) {
      assertThat(result.err()).doesNotContainIgnoringCase("warning");
    } else {
      assertThat(result.err()).contains(message);
    }
  }

  @Test
  void annovarJoinsGenesAndNamesTheNeighboursOfIntergenicVariants() throws IOException {
    assertThat(result("annovar-genes").at("/pilot/records/outside_regions").asInt()).isEqualTo(20);
    assertThat(regions()).containsExactly("G1 40", "G2 20");
  }

  @Test
  void aBimWithTheReferenceFirstIsWarnedOfAndFoldingMendsIt() throws IOException {
    assertThat(warning(result("bim-ref-first"), "allele-order"))
        .contains("allele order", "pilot.fold");
    JsonNode folded = resultWith("bim-ref-first", "p.bed", "fold: true");
    assertThat(folded.at("/pilot/controls/singletons").asInt()).isEqualTo(129);
    assertThat(folded.at("/design/power").asDouble()).isGreaterThan(0.999);
    assertThat(warning(folded, "allele-order")).isEmpty();
  }

  @Test
  void regionsOfAnotherBuildAreNoticed() throws IOException {
    assertThat(warning(result("build-mismatch"), "genome-build"))
        .contains("9 of 10 regions hold no variant", "GRCh37", "GRCh38", "builds may differ");
  }

  @Test
  void genesThatShareANameStayApart() throws IOException {
    // As one gene of twice the size, the two would lift the mean power past a half.
    assertThat(result("gtf-same-name").at("/design/power").asDouble()).isBetween(0.3, 0.4);
    assertThat(regions()).containsExactly("ENSG1 20", "ENSG2 20", "G3 20");
  }

  @Test
  void aGeneOnXIsNotTestedAndCostsNoPower() throws IOException {
    JsonNode result = result("sex-genes");
    assertThat(regions()).containsExactly("G1 20", "G2 20", "G3 20");
    assertThat(result.at("/design/level").asDouble()).isCloseTo(0.05 / 3, within(1e-9));
    assertThat(warning(result, "regions-left-out")).contains("'X'", "'GX'");
    assertThat(result.get("design")).isEqualTo(result("gtf-same-name").get("design"));
  }

  @Test
  void aStrayReferenceCallDoesNotHideThatFilesWereMerged() throws IOException {
    JsonNode result = result("merged-one-refcall");
    assertThat(result.at("/pilot/controls/call_probability").asDouble()).isEqualTo(1);
    assertThat(result.at("/design/rare_variants_controls").asDouble()).isBetween(370.0, 400.0);
    assertThat(warning(result, "no-reference-calls")).contains("missing_as_reference");
    assertThat(result.get("design"))
        .isEqualTo(
            resultWith("merged-one-refcall", "in.vcf", "missing_as_reference: true").get("design"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--group-by T2D ", "--status-column T2D ", ""})
  void initGoesByTheCodingAndNotByTheLargerGroup(String option) {
    Path study = folder.resolve("study.yaml");
    assertThat(
            run(
                    "init-trait-majority-cases",
                    "init in.vcf --samples s.tsv " + option + "--out " + study)
                .ok())
        .contains("4 cases, 2 controls");
    assertThat(new PilotFiles(Study.read(study.toString()).source().orElseThrow()).roster().sizes())
        .containsExactly(4, 2);
  }

  private Map<String, Double> column(String table, String name) throws IOException {
    return Rvplan.table(folder, table).stream()
        .collect(
            Collectors.toMap(
                row -> row.text("region") + (table.equals("masks") ? " " + row.text("mask") : ""),
                row -> row.number(name)));
  }

  @Test
  void peopleAreGroupedOrSaidToBeLeftOut() {
    Shell.Result coded = run("psam-zero-one", "spectrum pilot.pgen");
    assertThat(coded.ok()).contains("controls\t20\t").doesNotContain("cases");
    assertThat(coded.err()).contains("[status-coding]", "10 samples have no status");
    assertThat(run("psam-zero-one", "spectrum pilot.pgen --status-coding binary").ok())
        .contains("cases\t20\t", "controls\t20\t");
    assertThat(run("ukb-participant-eid", "spectrum pilot.vcf --samples sheet.csv").ok())
        .contains("cases\t16\t", "controls\t24\t");
  }

  @Test
  void aReferenceSaysWhatItHadToAssume() throws IOException {
    assertThat(warning(result("gnomad-excel-dates"), "reference-assumed"))
        .contains("into dates: '1-Mar'");
    assertThat(column("regions", "power")).hasSize(3);
    assertThat(warning(result("gnomad-v4-under-v2-names"), "reference-assumed"))
        .contains("125,748 people", "reference.people");
    assertThat(warning(result("gnomad-v40-no-canonical"), "reference-assumed"))
        .contains("for 'NOMANE'.");
    assertThat(column("regions", "power").get("NOMANE"))
        .isEqualTo(column("regions", "power").get("MANE"))
        .isGreaterThan(0.3);
    assertThat(warning(result("gnomad-r-rownames"), "reference-assumed")).isEmpty();
    assertThat(column("regions", "power")).containsOnlyKeys("GA", "GB");
  }

  @ParameterizedTest
  @CsvSource({"gnomad-max-af-above-mask, FOUNDER", "loftee-low-confidence, WITHLC"})
  void anAlleleThatDoesNotQualifyAddsNoPower(String name, String gene) throws IOException {
    assertThat(warning(result(name), "lof-left-out").isEmpty()).isEqualTo(gene.equals("FOUNDER"));
    assertThat(column("regions", "power").get(gene))
        .isLessThan(0.2)
        .isCloseTo(column("regions", "power").get("PLAIN"), within(0.01));
  }

  @Test
  void masksThatDifferInASignStayApart() throws IOException {
    result("mask-names-collide");
    assertThat(
            Rvplan.table(folder, "masks").stream()
                .filter(row -> row.number("frequency") > 0)
                .map(row -> row.text("region") + " " + row.text("mask")))
        .containsExactly("A CADD>20", "B CADD<20");
    Files.copy(CASES.resolve("mask-names-collide/both.tsv"), folder.resolve("ref.tsv"));
    Rvplan.result(
        Files.copy(CASES.resolve("mask-names-collide/study.yaml"), folder.resolve("both.yaml")),
        folder);
    assertThat(column("masks", "frequency"))
        .isEqualTo(Map.of("A CADD>20", 0.001, "A CADD<20", 0.009));
  }

  @Test
  void aDamagedTableIsRefusedWithItsCause() throws IOException {
    assertThat(run("cut-gz-reference", "check study.yaml").refusal())
        .contains("cut.txt.gz: the file is cut short");
    assertThat(run("hash-rows-dropped", "check study.yaml").err())
        .contains("sens.tsv, line 4: the row starts with '#DIV/0!'");
    assertThat(
            run("hash-rows-dropped", "init ref.tsv --out " + folder.resolve("new.yaml")).refusal())
        .contains("ref.tsv, line 3: the row starts with '#N/A'");
  }

  @Test
  void theSummarySaysWhichAlleleTheLimitIsOn() throws IOException {
    assertThat(run("ref-minor-allele", "run study.yaml --out " + folder).ok())
        .contains("is on the ALT frequency");
    resultWith("ref-minor-allele", "sites.vcf", "fold: true");
    List<Reference> folded = Rvplan.table(folder.resolve("changed"), "regions");
    assertThat(folded.get(0).number("power"))
        .isCloseTo(folded.get(1).number("power"), within(0.02))
        .isGreaterThan(0.7);
  }

  @Test
  void powerIgnoresTheOrderOfMasksAndRisesWithTheEffect() throws IOException {
    assertThat(
            Rvplan.result(CASES.resolve("mask-order/a.yaml"), folder)
                .at("/design/power")
                .asDouble())
        .isCloseTo(
            Rvplan.result(CASES.resolve("mask-order/b.yaml"), folder)
                .at("/design/power")
                .asDouble(),
            within(1e-9));
    result("power-drops-with-effect");
    assertThat(
            Rvplan.table(folder, "design").stream()
                .mapToDouble(row -> row.number("power"))
                .toArray())
        .isSorted()
        .containsExactly(new double[] {0.631, 0.640, 0.649, 0.662}, within(0.01));
  }
}
