package dev.rvplan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rvplan.calling.CallingRule;
import dev.rvplan.model.BetaProcess;
import dev.rvplan.model.Draws;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Reference;
import dev.rvplan.testing.Shared;
import dev.rvplan.testing.Shell;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
  private static final Path PILOT = Path.of("test-data/example/pilot.vcf.gz").toAbsolutePath();
  private static final Path SHEET = PILOT.resolveSibling("samples.tsv");

  @TempDir Path folder;

  private Path study(String text) throws IOException {
    return Files.writeString(folder.resolve("study.yaml"), text);
  }

  @Test
  void theExampleGivesTheSameResultOnBothRunners() throws IOException {
    JsonNode direct = Examples.result("example", folder.resolve("direct"));
    assertThat(direct.at("/format_version").asInt()).isEqualTo(1);
    assertThat(direct.at("/pilot/cases/people").asInt()).isEqualTo(150);
    assertThat(1.3)
        .isBetween(
            direct.at("/fit/excess_ratio/low").asDouble(),
            direct.at("/fit/excess_ratio/high").asDouble());
    assertThat(direct.at("/design/cost").asDouble()).isBetween(59_000.0, 60_000.0);
    assertThat(direct.at("/design/assurance").asDouble())
        .isBetween(
            direct.at("/design/power_low").asDouble(), direct.at("/design/power_high").asDouble());
    assertThat(direct.at("/tables"))
        .isNotEmpty()
        .allSatisfy(
            table -> assertThat(folder.resolve("direct").resolve(table.asText())).isNotEmptyFile());
    assertThat(
            Rvplan.result(
                "pipelines/example.yaml",
                folder.resolve("flink"),
                "--runner",
                "flink",
                "--parallelism=2"))
        .isEqualTo(direct);
  }

  @Test
  void aPriorAnalysisHasNoPilotAndFindsTheReferenceDesign() throws IOException {
    JsonNode result = Examples.result("prior", folder);
    assertThat(result.has("pilot") || result.has("fit")).isFalse();
    assertThat(
            Stream.of("cases", "controls", "depth", "cost")
                .map(field -> result.at("/design/" + field).asInt()))
        .containsExactly(64, 64, 39, 4992);
    assertThat(result.at("/design/power").asDouble()).isCloseTo(0.562054904414, within(1e-6));
  }

  @Test
  void aRealPopulationSplitAtRandomLeadsWithTheLackOfAnExcess() throws IOException {
    Shared.splitSheet(folder.resolve("sheet.tsv"), Shared.population("EUR"), 250, 250, 3);
    Path study =
        study(
            "pilot: {genotypes: '%s', samples: sheet.tsv}\ncost: {per_depth: 1}\ndesign: {budget: 5e6, maximize: assurance}\ntest: {sides: 2}\n"
                .formatted(Shared.data("1kg-regions.vcf.bgz")));
    assertThat(Rvplan.run("run", study, "--out", folder.resolve("out")).ok())
        .startsWith("The pilot shows no excess");
    JsonNode result = Rvplan.read(folder.resolve("out"));
    assertThat(result.at("/warnings/0/code").asText()).isEqualTo("no-excess");
    assertThat(result.at("/fit/cohorts/pooled/prior/name").asText()).isEqualTo("human");
    assertThat(result.at("/design/power_low").asDouble()).isLessThan(0.3);
  }

  @Test
  void theControlsOnlyExampleKeepsItsLimitsAndSurvivesItsOwnCheck() throws IOException {
    JsonNode result = Examples.result("controls-only", folder);
    assertThat((result.at("/design/cases").asInt() + result.at("/design/controls").asInt()) % 96)
        .isZero();
    assertThat(result.at("/design/cases").asInt()).isLessThanOrEqualTo(600);
    assertThat(result.at("/design/depth").asInt()).isIn(20, 30, 50, 100);
    assertThat(result.at("/check/power").asDouble())
        .isCloseTo(result.at("/check/formula").asDouble(), within(0.04));
    assertThat(Rvplan.table(folder, "alternatives")).hasSize(6);
  }

  @Test
  void theMasksExampleNeedsNoPilotAndAgreesWithItsSimulation() throws IOException {
    Path study =
        Files.writeString(
            folder.resolve("masks.yaml"),
            Files.readString(Path.of("pipelines/masks.yaml"))
                    .replace("../", Path.of("").toAbsolutePath() + "/")
                + "check: {replicates: 1000}\n");
    JsonNode result = Rvplan.result(study, folder.resolve("out"));
    assertThat(Rvplan.table(folder.resolve("out"), "masks")).hasSize(8);
    assertThat(result.at("/design/level").asDouble()).isEqualTo(0.05 / 8);
    assertThat(result.at("/design/power").asDouble())
        .isBetween(0.2, 0.95)
        .isCloseTo(result.at("/check/power").asDouble(), within(0.04));
  }

  @ParameterizedTest
  @ValueSource(strings = {"per-gene", "skat"})
  void theGeneExamplesListEveryGene(String name) throws IOException {
    JsonNode result = Examples.result(name, folder);
    List<Reference> regions = Rvplan.table(folder, "regions");
    assertThat(regions).hasSize(60);
    assertThat(result.at("/design/level").asDouble()).isCloseTo(0.05 / 60, within(1e-12));
    assertThat(result.at("/design/power").asDouble())
        .isBetween(0.1, 0.95)
        .isCloseTo(
            regions.stream().mapToDouble(row -> row.number("power")).average().orElseThrow(),
            within(0.005));
  }

  @Test
  void spectrumFeedsPredictWhoseDepthsMatter() throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("spectrum.tsv"), Rvplan.run("spectrum", PILOT, "--samples", SHEET).ok());
    assertThat(Files.readString(table)).startsWith("cohort\tdraws\tk\tvariants\ncases\t300\t1\t");
    String tenfold = Rvplan.run("predict", table, "--factor", "10").ok();
    assertThat(tenfold)
        .startsWith("cohort\tfurther_draws\tnew_variants\tlow\thigh\t")
        .contains("\ncontrols\t2700\t", "excess_ratio")
        .isEqualTo(Rvplan.run("predict", table, "--people", "1350").ok());
    Reference deep =
        Reference.parse(
                Rvplan.run(
                        "predict",
                        PILOT,
                        "--samples",
                        SHEET,
                        "--people",
                        "1000",
                        "--pilot-depth",
                        "12",
                        "--depth",
                        "30",
                        "--preset",
                        "genome")
                    .ok())
            .get(1);
    CallingRule rule = CallingRule.altReads(3, 0.01, 0.25);
    assertThat(
            RateMeasure.of(new BetaProcess(12, 6, 0.55))
                .expected(
                    Draws.of(2000, rule.callProbability(30)),
                    Draws.of(300, rule.callProbability(12)),
                    1)
                .variants())
        .isBetween(deep.number("low"), deep.number("high"));
  }

  @Test
  void simulateIsSeededAndWritesWhatBcftoolsReads() throws IOException {
    Path study =
        study(
            "model: {base: {mass: 5, concentration: 4, discount: 0.5}, cases: {a: 2, b: 1},"
                + " controls: {a: 1, b: 1}}\n"
                + "design: {cases: 7, controls: 9, depth: 40}\n"
                + "simulate: {cohorts: [{name: third, people: 4, a: 5, b: 5}]}\n");
    for (String seed : List.of("1", "01", "2")) {
      Rvplan.run("simulate", study, "--out", folder.resolve(seed), "--seed", seed).ok();
    }
    assertThat(Files.readAllBytes(folder.resolve("1/pilot.vcf.gz")))
        .isEqualTo(Files.readAllBytes(folder.resolve("01/pilot.vcf.gz")))
        .isNotEqualTo(Files.readAllBytes(folder.resolve("2/pilot.vcf.gz")));
    assertThat(
            Rvplan.run(
                    "spectrum",
                    folder.resolve("1/pilot.vcf.gz"),
                    "--samples",
                    folder.resolve("1/samples.tsv"),
                    "--group-by",
                    "cohort")
                .ok())
        .contains("\ncases\t14\t", "\nthird\t8\t");
    Shell.assumeInstalled("bcftools");
    Shell.run("bcftools", "index", folder.resolve("1/pilot.vcf.gz")).ok();
    assertThat(Shell.run("bcftools", "query", "-l", folder.resolve("1/pilot.vcf.gz")).ok())
        .hasLineCount(20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"example", "exome", "mixed"})
  void theTestDataAreWhatTheirRecipesMake(String name) throws IOException {
    Rvplan.run("simulate", "test-data/" + name + ".yaml", "--out", folder).ok();
    assertThat(Pilots.count(folder.resolve("pilot.vcf.gz")))
        .isEqualTo(Pilots.count(Path.of("test-data", name, "pilot.vcf.gz")));
  }

  @Test
  void initWritesAStudyThatChecksAndNeverOverwrites() throws IOException {
    Path study = folder.resolve("odd name: #1.yaml");
    Rvplan.run("init", PILOT, "--samples", SHEET, "--out", study).ok();
    assertThat(Rvplan.run("check", study).ok()).contains("ready to run");
    assertThat(Rvplan.run("init", PILOT, "--out", study).refusal()).contains("exists");
  }

  @Test
  void anAxisThatIsNamedAsAColumnGivesWayOnlyInThatTable() throws IOException {
    Rvplan.result(
        study(
            "model: {base: {mass: 0.01, concentration: 40, discount: 0.5}, effect: {odds_ratio:"
                + " 2}}\n"
                + "design: {cases: 900, controls: 900, depth: 50}\n"
                + "sweep: {odds_ratio: {low: {model.effect.odds_ratio: 2}, high:"
                + " {model.effect.odds_ratio: 3}}}"),
        folder.resolve("out"));
    assertThat(Rvplan.table(folder.resolve("out"), "design").get(1).text("odds_ratio"))
        .isEqualTo("high");
    Reference first = Rvplan.table(folder.resolve("out"), "power-by-effect").get(0);
    assertThat(first.text("sweep.odds_ratio")).isEqualTo("low");
    assertThat(first.number("odds_ratio")).isBetween(1.0, 2.0);
  }

  @Test
  void theExomeExamplesHeadlineTablesAndResultAgree() throws IOException {
    JsonNode design = Examples.result("exome", folder).get("design");
    long powered =
        Rvplan.table(folder, "regions").stream().filter(row -> row.number("power") >= 0.8).count();
    assertThat(design.get("regions_powered").asLong()).isEqualTo(powered);
    assertThat(Examples.printed("exome").lines().findFirst().orElseThrow())
        .contains(
            "an odds ratio of 5 for lof alleles",
            powered + " of " + design.get("regions") + " genes");
    List<Reference> sizes = Rvplan.table(folder, "regions-by-size");
    assertThat(sizes).map(row -> row.whole("regions_powered")).isSorted().doesNotHaveDuplicates();
    assertThat(sizes.get(3).whole("regions_powered")).isEqualTo(powered);
    assertThat(Rvplan.table(folder, "mask-summary"))
        .map(row -> row.text("limit"))
        .containsExactly("MAF <= 1%", "MAF <= 0.1%");
    assertThat(design.get("power_high").asDouble() - design.get("power_low").asDouble())
        .isBetween(0.005, 0.1);
  }

  @Test
  void checkListsEveryProblemAtOnce() throws IOException {
    Shell.Result result =
        Rvplan.run(
            "check",
            study(
                "pilot: {genotypes: gone.vcf, samples: gone.tsv}\n"
                    + "test: {levle: 1}\n"
                    + "cost: {per_depth: -1}\n"
                    + "design: {budget: 100}\n"));
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err())
        .hasLineCount(4)
        .contains("gone.vcf", "gone.tsv", "test.levle", "cost.per_depth");
  }

  @Test
  void badInputLeavesNothingBehind() throws IOException {
    Files.writeString(folder.resolve("sheet"), "sample status\nnobody case\n");
    Vcf.of(4).snv(1, "0/1 0/0 0/0 0/0").snv(2, "0/1").write(folder.resolve("cut.vcf"));
    Map<String, String> messages =
        Map.of(
            "{genotypes: '" + PILOT + "', samples: sheet}",
            "none of its samples",
            "{genotypes: '" + PILOT + "'}",
            "only the cohort 'all'",
            "{genotypes: '" + PILOT + "', samples: '" + SHEET + "', depth: 5}",
            "pilot.depth 5",
            "{genotypes: cut.vcf}\neffect: {odds_ratio: 2}",
            "cut.vcf, line 10");
    for (Map.Entry<String, String> wrong : messages.entrySet()) {
      assertThat(
              Rvplan.run(
                      "run",
                      study(
                          "pilot: "
                              + wrong.getKey()
                              + "\ncost: {per_depth: 1}\ndesign: {budget: 900}\n"),
                      "--out",
                      folder.resolve("deep/out"))
                  .refusal())
          .contains(wrong.getValue());
      assertThat(folder.resolve("deep")).doesNotExist();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "rnu|did you mean",
        "run|STUDY.yaml",
        "run pipelines/prior.yaml --runner spark|direct or flink",
        "run pipelines/prior.yaml --outt=x|unknown option",
        "predict x|--factor or --people",
        "predict x --factor 0.5|--factor",
        "spectrum test-data|folder",
        "spectrum pom.xml|not a format",
        "history src|no history",
        "run pipelines/prior.yaml --out pom.xml|output folder"
      })
  void wrongUsageExitsWithOneMessage(String command, String message) {
    assertThat(Rvplan.run((Object[]) command.split(" ")).refusal()).contains(message);
  }

  @Test
  void helpVersionAndCompletionWork() {
    assertThat(Rvplan.run("predict", "--help").ok()).contains("--factor", "Examples:");
    assertThat(Rvplan.run("--version").ok()).startsWith("rvplan ");
    assertThat(Rvplan.run("completion").ok()).contains("complete -F", "--group-by");
  }
}
