package dev.rvplan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rvplan.study.Study;
import dev.rvplan.testing.Exomes;
import dev.rvplan.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code init} writes the study that fits what it is given. */
class InitTest {
  private static final String CONSTRAINT =
      "gene\tobs_lof\tobs_mis\tobs_syn\nA\t3\t90\t40\nB\t12\t250\t99\nC\t40\t700\t300\n";

  @TempDir Path folder;

  private Path study() {
    return folder.resolve("study.yaml");
  }

  private Shell.Result init(Object... given) {
    return Rvplan.run(
        Stream.concat(Stream.of("init", "--out", study()), Arrays.stream(given)).toArray());
  }

  /** Runs the unedited study, whose answer must be informative and be marked as made up. */
  private JsonNode design() throws IOException {
    JsonNode result = Rvplan.result(study(), folder.resolve("out"));
    assertThat(result.at("/design/power").asDouble()).isBetween(0.4, 0.9);
    assertThat(result.at("/design/level").asDouble()).isLessThanOrEqualTo(2.5e-6);
    assertThat(result.at("/design/people").asInt()).isGreaterThan(900);
    assertThat(result.at("/warnings/0/code").asText()).isEqualTo("example-values");
    return result.get("design");
  }

  private static List<String> masks(JsonNode design) {
    return design.get("masks").findValuesAsText("name");
  }

  private Path constraint() throws IOException {
    return Files.writeString(folder.resolve("constraint.txt"), CONSTRAINT);
  }

  @Test
  void aConstraintTableGivesAnExomeStudyWithoutAPilot() throws IOException {
    assertThat(init(constraint()).ok()).contains("the genes of constraint.txt");
    JsonNode design = design();
    assertThat(masks(design)).containsExactly("lof", "missense");
    assertThat(design.get("test").asText()).isEqualTo("collapsing");
    assertThat(design.get("regions").asInt()).isEqualTo(3);
  }

  @Test
  void editsThatWouldMisleadAreWarnedOf() throws IOException {
    init(constraint()).ok();
    String written = Files.readString(study());
    Files.writeString(
        study(), written + "sweep: {model.effect.odds_ratio: [2, 3], cost.per_sample: [50, 70]}\n");
    assertThat(Rvplan.run("check", study()).err())
        .containsOnlyOnce("sweep-unused")
        .contains("'model.effect.odds_ratio' changes nothing");
    Files.writeString(study(), written + "sweep: {masks.lof.effect.odds_ratio: [2, 3]}\n");
    assertThat(Rvplan.run("check", study()).err())
        .contains("example-values")
        .doesNotContain("sweep-unused");
    Files.writeString(study(), written.replace("level: 1.25e-6", "level: 0.05"));
    assertThat(Rvplan.run("run", study(), "--out", folder.resolve("out")).err())
        .contains("[level-uncorrected]", "each of 6 tests", "allows 0.3 false", "0.00833");
  }

  @Test
  void anAnnotatedSitesFileGetsOnlyTheMasksThatItHasVariantsIn() throws IOException {
    String[] missense =
        Arrays.stream(Exomes.amongOthers(30))
            .filter(line -> line.contains("missense"))
            .toArray(String[]::new);
    init(Exomes.sites(missense).write(folder.resolve("sites.vcf"))).ok();
    assertThat(masks(design())).containsExactly("missense");
  }

  @Test
  void aPilotAndATableOfGenesAreUsedTogetherInEitherOrder() throws IOException {
    Path sites = Exomes.sites(Exomes.amongOthers(30)).write(folder.resolve("sites.vcf"));
    init(
            Files.writeString(
                constraint(), CONSTRAINT.replaceAll("\n([ABC])", "\nB1$1").replace("B1A", "B1")),
            sites)
        .ok();
    assertThat(Study.read(study().toString()).settings())
        .containsKeys("pilot.genotypes", "reference", "masks.lof.max_frequency", "design.budget");
  }

  @Test
  void withoutGenesMostPeopleAreCarriersSoAllelesAreCounted() throws IOException {
    assertThat(
            init("test-data/example/pilot.vcf.gz", "--samples", "test-data/example/samples.tsv")
                .ok())
        .contains("--regions");
    assertThat(design().get("test").asText()).isEqualTo("score");
  }

  @Test
  void aRegionFileMakesAStudyOfGenesOfAnyPilot() {
    init("test-data/exome/pilot.vcf.gz", "--regions", "test-data/genes.bed").ok();
    Study study = Study.read(study().toString());
    assertThat(study.regions()).endsWith("genes.bed");
    assertThat(study.settings())
        .containsEntry("test.kind", "collapsing")
        .containsKey("design.budget");
  }

  @Test
  void theWarningNamesWhatIsStillMadeUpAndEndsWhenNothingIs() throws IOException {
    init(constraint()).ok();
    assertThat(Rvplan.run("check", study()).err())
        .contains(
            "[example-values]", "cost.per_sample", "cost.per_depth", "masks.lof.effect.odds_ratio");
    edit("per_sample: 100", "per_sample: {cases: 100, controls: 40}");
    edit("odds_ratio: 5", "odds_ratio: 4");
    edit("per_depth: 1 ", "per_depth: 1.0 ");
    assertThat(Rvplan.run("check", study()).err())
        .contains("values of cost.per_depth and masks.missense.effect.odds_ratio.");
    edit("odds_ratio: 2", "odds_ratio: 1.5");
    edit("  - cost.per_depth=1\n", "");
    assertThat(Rvplan.run("check", study()).err()).doesNotContain("example-values");
    edit("cost.per_sample=100", "cost.per_sampel=100");
    assertThat(Rvplan.run("check", study()).refusal())
        .contains("example_values lists 'cost.per_sampel=100'");
  }

  private void edit(String old, String replacement) throws IOException {
    String text = Files.readString(study());
    assertThat(text).contains(old);
    Files.writeString(study(), text.replace(old, replacement));
  }

  @Test
  void whatCannotMakeAStudyIsRefusedAndNothingIsWritten() throws IOException {
    assertThat(init(constraint(), "test-data/frequencies.tsv").refusal()).contains("give only one");
    assertThat(init(constraint(), "--controls", "EUR").refusal()).contains("no people to group");
    assertThat(init(Files.writeString(constraint(), CONSTRAINT + "D\tmany\t1\t1\n")).refusal())
        .contains("constraint.txt, line 5", "obs_lof");
    assertThat(study()).doesNotExist();
  }
}
