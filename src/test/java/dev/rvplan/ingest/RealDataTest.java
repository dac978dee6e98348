package dev.rvplan.ingest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rvplan.common.BadInputException;
import dev.rvplan.formats.SpectrumFile;
import dev.rvplan.pilot.Spectrum;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Shared;
import dev.rvplan.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RealDataTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1kg-regions.vcf.bgz",
        "1kg-chr22.vcf.gz",
        "1kg-ceu-exons.vcf.gz",
        "1kg-30x-raw-calls.vcf.gz",
        "1kg-30x-no-singletons.vcf.gz"
      })
  void spectraEqualTheCountsOfBcftools(String name) throws IOException {
    Path file = Files.copy(Shared.data(name), folder.resolve(name));
    Shell.assumeInstalled("bcftools", "tabix");
    // An index lets bcftools read a file whose header lists no contigs. Plain gzip cannot have one.
    Shell.run("tabix", "-p", "vcf", file);
    String table =
        Shell.run(
                "bash",
                "-c",
                "set -o pipefail; bcftools view -f PASS,. -t ^X,Y,MT,chrX,chrY,chrM \"$0\" |"
                    + " bcftools +fill-tags -- -t AC | bcftools query -f '%ALT %AC\\n"
                    + "'",
                file)
            .ok();
    Map<Integer, Double> expected = new TreeMap<>();
    table
        .lines()
        .map(line -> line.split(" "))
        .forEach(
            site ->
                IntStream.range(0, site[0].split(",").length)
                    .filter(i -> !List.of("*", ".").contains(site[0].split(",")[i]))
                    .map(i -> Integer.parseInt(site[1].split(",")[i]))
                    .filter(k -> k > 0)
                    .forEach(k -> expected.merge(k, 1.0, Double::sum)));
    assertThat(Pilots.ktons(Pilots.count(Pilots.source(file), 200_000))).isEqualTo(expected);
  }

  @Test
  void europeansHaveThePublishedRareCounts() {
    PilotSource source =
        Pilots.withSheet(Shared.data("1kg-regions.vcf.bgz"), Shared.data("1kg-panel.tsv"));
    Spectrum europe =
        Pilots.count(source.withGrouping(source.grouping().withColumn("Super Pop")))
            .cohort("EUR")
            .orElseThrow()
            .spectrum();
    assertThat(europe.draws()).isEqualTo(1006);
    assertThat(europe.ktons().headMap(6).values())
        .containsExactly(1824.0, 489.0, 220.0, 125.0, 74.0);
  }

  @Test
  void everyFileOfTheVcfSpecificationIsReadOrHasNoGenotypes() throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.walk(Shared.data("vcf-spec"))) {
      files = all.filter(file -> file.toString().endsWith(".vcf")).toList();
    }
    assertThat(files)
        .hasSizeGreaterThan(70)
        .allSatisfy(
            file -> {
              if (Pattern.compile("\\tGT[:\\t]")
                  .matcher(Files.readString(file, ISO_8859_1))
                  .find()) {
                assertThat(Pilots.count(file).records().get("records_read"))
                    .as("%s", file)
                    .isPositive();
              } else {
                assertThatThrownBy(() -> Pilots.count(file))
                    .as("%s", file)
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("no genotypes");
              }
            });
  }

  @Test
  void publishedSummariesKnowWhereTheyStop() {
    Spectrum exac = SpectrumFile.read(Shared.data("exac-spectrum.txt").toString(), 118_396).get(0);
    assertThat(List.of(exac.ktons(1), exac.ktons(1200), (double) exac.mostCopies()))
        .containsExactly(4_012_093.0, 34.0, 1200.0);
    Spectrum yri = Pilots.count(Shared.data("yri-folded.fs")).spectra().get(0);
    assertThat(List.of(yri.cohort(), yri.draws(), yri.mostCopies(), yri.ktons(1)))
        .containsExactly("YRI", 216, 108, 4_502_297.0);
  }

  @Test
  void aPanelWithoutSingletonsIsCaughtEvenInASubsetOfItsPeople() throws IOException {
    Path panel = Shared.data("1kg-30x-no-singletons.vcf.gz");
    assertThat(Pilots.codes(Pilots.count(panel).warnings())).contains("singletons-removed");
    assertThat(
            Pilots.codes(
                Pilots.count(
                        Pilots.withSheet(
                            panel,
                            Shared.splitSheet(
                                folder.resolve("s"), Shared.population("EUR"), 100, 100, 1)))
                    .warnings()))
        .contains("singletons-removed");
    assertThat(Pilots.codes(Pilots.count(Shared.data("1kg-regions.vcf.bgz")).warnings()))
        .containsExactly("mixed-ancestry");
  }
}
