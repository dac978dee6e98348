package dev.rvplan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rvplan.fit.genes.FittedGene;
import dev.rvplan.ingest.genes.ReferenceFile;
import dev.rvplan.study.Study;
import dev.rvplan.testing.GeneStudy;
import dev.rvplan.testing.Reference;
import dev.rvplan.testing.Shell;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.beam.runners.flink.FlinkPipelineOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/**
 * Tables as spreadsheets, R and Windows save them, and studies that {@code check} must refuse as
 * {@code run} does.
 */
class SavedTablesTest {
  @TempDir Path folder;

  /** The ways to save a table whose cells are divided by spaces. */
  private static List<byte[]> saved(String table) {
    List<List<String>> rows = table.lines().map(line -> List.of(line.split(" "))).toList();
    BiFunction<String, BiFunction<Integer, List<String>, Stream<String>>, String> write =
        (separator, cells) ->
            IntStream.range(0, rows.size())
                .mapToObj(
                    row -> cells.apply(row, rows.get(row)).collect(Collectors.joining(separator)))
                .collect(Collectors.joining("\r\n", "", "\r\n"));
    UnaryOperator<String> quoted = cell -> cell.matches("[\\d.e-]+|NA") ? cell : '"' + cell + '"';
    return List.of(
        ("\uFEFF" + write.apply("\t", (row, cells) -> cells.stream()))
            .getBytes(StandardCharsets.UTF_16LE),
        ("\uFEFF"
                + write.apply(
                    ",",
                    (row, cells) ->
                        cells.stream()
                            .map(cell -> row == 0 ? cell.toLowerCase(Locale.ROOT) : cell)))
            .getBytes(UTF_8),
        write
            .apply(";", (row, cells) -> cells.stream().map(cell -> cell.replace('.', ',')))
            .getBytes(UTF_8),
        write
            .apply(
                " ",
                (row, cells) ->
                    Stream.concat(
                        Stream.of("\"" + row + "\"").filter(any -> row > 0),
                        cells.stream().map(quoted)))
            .getBytes(UTF_8),
        write
            .apply(
                ",",
                (row, cells) ->
                    Stream.concat(
                        Stream.of(row == 0 ? "\"\"" : "\"" + row + "\""),
                        cells.stream().map(quoted)))
            .getBytes(UTF_8));
  }

  private void readsAlike(String name, String table, Supplier<?> reading) throws IOException {
    Files.writeString(folder.resolve(name), table.replace(' ', '\t'));
    Object clean = reading.get();
    for (byte[] bytes : saved(table)) {
      Files.write(folder.resolve(name), bytes);
      assertThat(reading.get()).as(new String(bytes, UTF_8)).isEqualTo(clean);
    }
  }

  private Study study(String text) {
    return Study.parse(folder.resolve("study.yaml").toString(), text);
  }

  @Test
  void aReferenceAndATableOfRatesAreReadAlike() throws IOException {
    String trios = "\neffect: {relative_risk: 9}\ndesign: {trios: 9, depth: 30}";
    readsAlike(
        "genes.txt",
        "gene obs_lof mu_lof classic_caf max_af chromosome\n"
            + "A 20 1.5e-6 0.0012 0.001 1\n"
            + "B 3 2e-7 NA NA X\n",
        () -> study("reference: genes.txt" + trios).reference().read().genes());
    readsAlike(
        "genes.txt",
        "gene mu_lof mu_mis\nA 1.5e-6 0.000021\nB NA 3e-5\n",
        () -> study("reference: {mutation_rates: genes.txt}" + trios).reference().read().genes());
  }

  @Test
  void soIsATableOfSensitivities() throws IOException {
    Files.writeString(folder.resolve("genes.txt"), "gene\tfrequency\nA\t0.001\n");
    readsAlike(
        "calls.txt",
        "depth sensitivity\n5 0.125\n15 0.85\n30 0.99\n",
        () ->
            study(
                    "reference: genes.txt\n"
                        + "effect: {odds_ratio: 2}\n"
                        + "calling: {rule: table, sensitivity: calls.txt}\n"
                        + "design: {cases: 9, controls: 9, depth: 9}")
                .only()
                .fit()
                .protocol()
                .calling()
                .callProbability(10));
  }

  @Test
  void soIsAPsam() throws IOException {
    for (String kind : List.of("pgen", "pvar")) {
      Files.copy(
          Path.of("src/test/resources/cases/psam-sid/pilot." + kind),
          folder.resolve("pilot." + kind));
    }
    Supplier<String> spectrum = () -> Rvplan.run("spectrum", folder.resolve("pilot.pgen")).ok();
    readsAlike(
        "pilot.psam",
        IntStream.range(0, 20)
            .mapToObj(
                person -> "F S" + person + " 2 " + (1 + person % 2) + " " + (person < 8 ? 2 : 1))
            .collect(Collectors.joining("\n", "#FID IID SEX BATCH T2D\n", "\n")),
        spectrum);
    assertThat(spectrum.get()).contains("cases\t16\t", "controls\t24\t");
  }

  @Test
  void aGeneThatGnomadCouldNotCallHasNoFigure() throws IOException {
    Files.writeString(
        folder.resolve("genes.txt"),
        "gene\tobs_lof\tclassic_caf\tconstraint_flag\n"
            + "A\t0\t0\tno_exp_lof|no_variants\n"
            + "B\t0\t0\t\n");
    GeneStudy study =
        GeneStudy.of(
            folder,
            "reference: genes.txt\n"
                + "effect: {odds_ratio: 2}\n"
                + "design: {cases: 9, controls: 9, depth: 30}");
    assertThat(study.fit().genes().genes()).extracting(FittedGene::name).containsExactly("B");
    assertThat(study.fit().warnings())
        .anyMatch(
            warning -> warning.message().contains("have no figure in genes.txt, 1 in all: 'A'"));
  }

  @ParameterizedTest
  @CsvSource({"11, 125748", "30, 730947"})
  void aWholeExomesCountsTellItsRelease(int variants, int people) throws IOException {
    Path table =
        Files.write(
            folder.resolve("genes.txt"),
            IntStream.range(0, 19_000)
                .mapToObj(gene -> gene == 0 ? "gene\tobs_lof" : "G" + gene + "\t" + variants)
                .toList());
    assertThat(new ReferenceFile(table.toString(), 0, true).read().people()).isEqualTo(people);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "reference: genes.txt;regions: {genes: NOPE}|regions.genes names 'NOPE'",
        "reference: genes.txt;masks: {m: {genes: frequency>0.9}}|no gene is left",
        "reference: genes.txt;regions: DATA/genes.bed|none of its genes",
        "reference: genes.txt;masks: {a-b: {}, ab: {}}|differ only in punctuation",
        "pilot: {genotypes: DATA/exome/pilot.vcf.gz};regions: DATA/genes.bed;assays: {a: {genes:"
            + " NOPE}}|the assay's genes names 'NOPE'",
        "pilot: {genotypes: DATA/exome/pilot.vcf.gz, depth: 0.01}|too few to fit",
        "pilot: {spectra: counts.txt}|'20.000', which could be thousands or decimals",
        "pilot: {spectra: counts.txt, draws: 20.000}|the point could mark thousands or decimals"
      })
  void checkRefusesWhatRunWould(String lines, String message) throws IOException {
    Files.writeString(folder.resolve("genes.txt"), "gene\tfrequency\nA\t0.001\n");
    Files.writeString(folder.resolve("counts.txt"), "draws\tk\tvariants\n20.000\t1\t90\n");
    Path study =
        Files.writeString(
            folder.resolve("study.yaml"),
            lines
                    .replace(';', '\n')
                    .replace("DATA", Path.of("test-data").toAbsolutePath().toString())
                + "\n"
                + "effect: {odds_ratio: 2}\n"
                + "calling: {preset: exome}\n"
                + "design: {cases: 90, controls: 90, depth: 30}");
    assertThat(Rvplan.run("check", study).refusal()).contains(message);
    assertThat(Rvplan.run("run", study, "--out", folder.resolve("out")).refusal())
        .contains(message);
  }

  @Test
  void simulateRefusesStagesInTheUsersOwnWords() {
    assertThat(Rvplan.run("simulate", "pipelines/stages.yaml", "--out", folder).refusal())
        .contains("give one of them as pilot.genotypes")
        .doesNotContain("IngestPilot");
  }

  @ParameterizedTest
  @CsvSource({"[::1]:8081, 10", "127.0.0.1:8081, 10", "[local], -1", "[auto], -1"})
  void anyClusterThatIsNotEmbeddedGetsRetries(String master, int retries) {
    RunCommand command = new RunCommand(new Console(System.out, System.err));
    CommandLine line = new CommandLine(command);
    line.parseArgs("study.yaml", "--runner=flink", "--flinkMaster=" + master);
    Runner runner = (Runner) line.getMixins().get("runner");
    assertThat(runner.options().as(FlinkPipelineOptions.class).getNumberOfExecutionRetries())
        .isEqualTo(retries);
  }

  @ParameterizedTest
  @CsvSource({
    "COHORT T2D, all, ''",
    "AGE SMOKER, cases, taken from the column 'SMOKER'",
    "BATCH IS_CONTROL, all, seems to mark the controls",
    "BATCH PHENO1, cases, ''"
  })
  void aPsamsStatusIsNeverASilentGuess(String columns, String cohort, String warning)
      throws IOException {
    for (String kind : List.of("pgen", "pvar")) {
      Files.copy(
          Path.of("src/test/resources/cases/psam-sid/pilot." + kind),
          folder.resolve("pilot." + kind));
    }
    Files.writeString(
        folder.resolve("pilot.psam"),
        IntStream.range(0, 20)
            .mapToObj(person -> "S" + person + "\t\t" + (1 + person % 2) + "\t" + (1 + person / 10))
            .collect(Collectors.joining("\n", "#IID\t" + columns.replace(' ', '\t') + "\n", "\n")));
    Shell.Result result = Rvplan.run("spectrum", folder.resolve("pilot.pgen"));
    assertThat(Reference.parse(result.ok()).get(0).text("cohort")).isEqualTo(cohort);
    assertThat(result.err().contains("warning")).isEqualTo(!warning.isEmpty());
    assertThat(result.err()).contains(warning);
  }

  @ParameterizedTest
  @CsvSource({
    "LoF 0.9 0.4, syn 1 0.2, LoF",
    "LoF NA, syn 0.5, LoF",
    "kinase LoF 1 2, kinase syn 1 2, LoF",
    "1 0.9, 2 1, 1"
  })
  void regeniesWeightsAndIdsPutNoOtherAlleleIntoAMask(String first, String second, String mask)
      throws IOException {
    Path annotations =
        Files.writeString(
            folder.resolve("anno.txt"),
            "1:100:A:G GENE " + first + "\n1:100:A:C GENE " + second + "\n");
    Path lifted =
        Vcf.of(2)
            .record("1 5100 A G,C PASS . GT 0/1 2/2")
            .id("1:100:A:G;1:100:A:C")
            .write(folder.resolve("lifted.vcf"));
    assertThat(
            Rvplan.run("spectrum", lifted, "--within", annotations, "--mask", mask)
                .ok()
                .lines()
                .skip(1))
        .containsExactly("all\t4\t1\t1");
  }
}
