package dev.rvplan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rvplan.testing.Shared;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Settings that are fine one by one, and that together could give a confident wrong answer. */
class PitfallsTest {
  private static final String GIVEN =
      "calling: {preset: genome}\ndesign: {cases: 300, controls: 300, depth: 12}\n";
  private static final String SHEET = "samples: samples.tsv, depth: 12";

  @TempDir Path folder;

  private Path study(String text) throws IOException {
    return Files.writeString(folder.resolve("study.yaml"), text);
  }

  private JsonNode result(String text) throws IOException {
    return Rvplan.result(study(text), folder.resolve("out"));
  }

  private String refusal(String text) throws IOException {
    return Rvplan.run("run", study(text), "--out", folder.resolve("out")).refusal();
  }

  /**
   * People of one population with no effect, of whom s1 to s100 are cases. The controls lack a
   * quarter of their calls at every other site.
   */
  private void writeNull(String name, int from, int to) throws IOException {
    Random random = new Random(1);
    Vcf vcf = new Vcf(IntStream.rangeClosed(from, to).mapToObj(i -> "s" + i).toList());
    for (int site = 1; site <= 6000; site++) {
      double frequency = 0.002 / Math.max(0.01, random.nextDouble());
      double missing = site % 2 * 0.25;
      List<String> calls =
          IntStream.rangeClosed(1, 200)
              .mapToObj(
                  person ->
                      random.nextDouble() < (person > 100 ? missing : 0)
                          ? "./.:6"
                          : random.nextDouble() < frequency ? "0/1:6" : "0/0:6")
              .toList();
      vcf.record(
          "1 "
              + 1000 * site
              + " A C PASS . GT:DP "
              + String.join(" ", calls.subList(from - 1, to)));
    }
    vcf.write(folder.resolve(name));
    Files.write(
        folder.resolve("samples.tsv"),
        IntStream.rangeClosed(1, 200)
            .mapToObj(i -> "s" + i + (i <= 100 ? "\tcase" : "\tcontrol"))
            .toList());
  }

  @Test
  void aMeasuredDepthKeepsTheArmsCallRatesApart() throws IOException {
    writeNull("all.vcf", 1, 200);
    JsonNode result =
        result("pilot: {genotypes: all.vcf, samples: samples.tsv, depth: auto}\n" + GIVEN);
    assertThat(
            result.at("/pilot/controls/call_probability").asDouble()
                / result.at("/pilot/cases/call_probability").asDouble())
        .isCloseTo(0.875, within(0.02));
    JsonNode stated =
        result("pilot: {genotypes: all.vcf, samples: samples.tsv, depth: 6}\n" + GIVEN);
    assertThat(result.at("/fit/excess_ratio/estimate").asDouble())
        .isCloseTo(stated.at("/fit/excess_ratio/estimate").asDouble(), within(1e-3));
  }

  @Test
  void aLeastCallRateIsJudgedOverAllStages() throws IOException {
    writeNull("all.vcf", 1, 200);
    writeNull("part1.vcf", 1, 100);
    writeNull("part2.vcf", 101, 200);
    String pilot = "pilot: {genotypes: '%s', min_call_rate: 0.95, " + SHEET + "}\n" + GIVEN;
    JsonNode uncut = result(pilot.formatted("all.vcf"));
    String spectrum = Files.readString(folder.resolve("out/spectrum.tsv"));
    JsonNode joined = result(pilot.formatted("part{stage}.vcf"));
    assertThat(folder.resolve("out/spectrum.tsv")).hasContent(spectrum);
    assertThat(joined.at("/fit/excess_ratio/estimate").asDouble())
        .isCloseTo(uncut.at("/fit/excess_ratio/estimate").asDouble(), within(1e-6));
    assertThat(joined.findValuesAsText("code")).contains("no-excess", "arms-by-stage");
    assertThat(uncut.findValuesAsText("code")).doesNotContain("arms-by-stage");
  }

  @Test
  void noStageAndNoCaseIsLostToASlipInTheStudy() throws IOException {
    writeNull("first.vcf", 51, 150);
    writeNull("part1.vcf", 1, 50);
    String found = "pilot: {genotypes: 'part{stage}.vcf', " + SHEET + ", stages: [%s]}\n" + GIVEN;
    assertThat(refusal(found.formatted("{genotypes: first.vcf}"))).contains("give it a name");
    assertThat(refusal(found.formatted("{name: one, cost: 900}"))).contains("'one'", "only '1'");
    assertThat(
            refusal(
                "pilot: {stages: [{genotypes: first.vcf, samples: samples.tsv}, {genotypes:"
                    + " part1.vcf}]}\n"
                    + GIVEN))
        .contains("who is a case in '2'");
  }

  @Test
  void settingsThatWouldInventAnEffectAreRefused() throws IOException {
    Files.writeString(folder.resolve("genes.bed"), "1\t0\t5000\tgene\n");
    assertThat(
            refusal(
                "pilot: {genotypes: all.vcf, project: 20}\n"
                    + "regions: genes.bed\n"
                    + "effect: {odds_ratio: 2}\n"
                    + GIVEN))
        .contains("regions and pilot.project conflict");
    assertThat(refusal("pilot: {genotypes: all.vcf}\nmodel: {cases: {a: 200}}\n" + GIVEN))
        .contains("model.cases.a needs model.cases.b");
  }

  @Test
  void bothArmsTogetherFindMoreThanEitherAndFewerThanTheirSum() throws IOException {
    writeNull("controls.vcf", 101, 200);
    JsonNode forecast =
        result("pilot: {genotypes: controls.vcf}\neffect: {odds_ratio: 5}\n" + GIVEN)
            .get("forecast");
    ToDoubleFunction<String> found =
        name -> forecast.at("/" + name + "/new_variants/estimate").asDouble();
    assertThat(found.applyAsDouble("pooled"))
        .isStrictlyBetween(
            found.applyAsDouble("cases"),
            found.applyAsDouble("cases") + found.applyAsDouble("controls"));
  }

  @Test
  void anOfferOfMoreFreeControlsNeverCostsPower() throws IOException {
    String study =
        "model: {base: {mass: 2, concentration: 6, discount: 0.5}, effect: {odds_ratio: 1.5}}\n"
            + "calling: {preset: genome}\n"
            + "cost: {per_sample: 60, per_depth: 8}\n"
            + "test: {level: 1.0e-4}\n"
            + "design: {budget: 150000, depth: 12, existing_controls: %d}\n";
    JsonNode few = result(study.formatted(2000)).get("design");
    JsonNode many = result(study.formatted(200_000)).get("design");
    assertThat(many.get("power").asDouble()).isGreaterThan(few.get("power").asDouble() - 0.01);
    assertThat(many.get("controls").asInt()).isLessThan(20_000);
  }

  @Test
  void commonAllelesThatALowDepthLetsThroughHaveNoEffect() throws IOException {
    String study =
        """
        model: {base: {mass: 0.5, concentration: 3, discount: 0.4}, effect: {odds_ratio: 3, causal_fraction: 0.5}}
        calling: {preset: genome}
        test: {kind: collapsing, max_frequency: 0.001, level: 2.5e-6}
        cost: {per_sample: 20, per_depth: 10}
        """;
    JsonNode shallow =
        result(
            study + "design: {cases: 10000, controls: 10000, depth: 1}\ncheck: {replicates: 300}");
    assertThat(shallow.at("/design/power").asDouble()).isLessThan(0.01);
    assertThat(shallow.at("/check/power").asDouble()).isLessThan(0.02);
    assertThat(result(study + "design: {budget: 600000}").at("/design/depth").asDouble())
        .isGreaterThan(5);
  }

  @Test
  void aChangeToASweptTableIsNoticed() throws IOException {
    for (String name : List.of("a.tsv", "b.tsv")) {
      Files.writeString(folder.resolve(name), "depth\tsensitivity\n1\t0.9\n30\t0.9\n");
    }
    String study =
        "model: {base: {mass: 2, concentration: 6, discount: 0.5}, effect: {odds_ratio: 1.5}}\n"
            + "calling: {rule: table, sensitivity: a.tsv}\n"
            + "design: {cases: 300, controls: 300, depth: 12}\n"
            + "sweep: {calling.sensitivity: [a.tsv, b.tsv]}\n";
    double before = result(study).at("/sweep/1/design/power").asDouble();
    Files.writeString(folder.resolve("b.tsv"), "depth\tsensitivity\n1\t0.2\n30\t0.2\n");
    assertThat(result(study).at("/sweep/1/design/power").asDouble()).isLessThan(before);
  }

  @Test
  void aSpectrumsIntervalHoldsThePowerThatItsGenotypesGive() throws IOException {
    Path genotypes = Shared.data("1kg-regions.vcf.bgz");
    Files.write(
        folder.resolve("samples.tsv"),
        Shared.population("AFR").stream().map(name -> name + "\tcontrol").toList());
    Files.writeString(
        folder.resolve("counts.tsv"),
        Rvplan.run("spectrum", genotypes, "--samples", folder.resolve("samples.tsv")).ok());
    String rest = "effect: {odds_ratio: 1.06}\ntest: {max_copies: 5}\n" + GIVEN;
    double measured =
        result("pilot: {genotypes: '" + genotypes + "', samples: samples.tsv}\n" + rest)
            .at("/design/power")
            .asDouble();
    JsonNode assumed = result("pilot: {spectra: counts.tsv}\n" + rest);
    assertThat(measured)
        .isBetween(0.1, 0.95)
        .isBetween(
            assumed.at("/design/power_low").asDouble(),
            assumed.at("/design/power_high").asDouble());
    assertThat(assumed.findValuesAsText("code")).contains("dispersion-assumed");
  }

  @Test
  void moneyIsNotSpentOnDepthThatAddsNothing() throws IOException {
    String study =
        "model: {base: {mass: 2, concentration: 6, discount: 0.5}, effect: {odds_ratio: 1.5}}\n"
            + "calling: {preset: genome}\ncost: {per_sample: 60, per_depth: 8}\n"
            + "design: {budget: 1.0e6, max_cases: %d}\n";
    assertThat(result(study.formatted(100)).at("/design/depth").asDouble()).isBetween(20.0, 50.0);
    assertThat(result(study.formatted(4)).findValuesAsText("code")).contains("few-people");
  }
}
