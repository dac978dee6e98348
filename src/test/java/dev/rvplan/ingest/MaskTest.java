package dev.rvplan.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rvplan.cli.Rvplan;
import dev.rvplan.pilot.Haplotypes;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.RegionCount;
import dev.rvplan.pilot.Spectrum;
import dev.rvplan.study.Study;
import dev.rvplan.testing.Exomes;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Masks and haplotypes, as the scan counts them. */
class MaskTest {
  private static final String REST =
      "effect: {odds_ratio: 3}\ndesign: {cases: 500, controls: 500, depth: 100}\n";
  private static final String MASKS =
      "masks: {LoF: {}, missense: {}, damaging: {consequences: [stop_gained, missense], info:"
          + " CADD>=20}}\n";

  @TempDir private Path folder;

  private Path study(String text) throws IOException {
    return Files.writeString(folder.resolve("study.yaml"), text + REST);
  }

  private PilotSource source(String text) throws IOException {
    return Study.read(study(text).toString()).source().orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void oneScanGivesEachMaskWhatAScanOfItsOwnWouldHoweverTheFileIsCut(long seed) throws IOException {
    Path vcf = Exomes.genotypes(seed, 150, 0, 150).write(folder.resolve("pilot.vcf"));
    PilotSource source = source("pilot: {genotypes: pilot.vcf}\n" + MASKS);
    Pilot pilot = Pilots.count(source);
    assertThat(pilot.masks().values().stream().<Map<Integer, Double>>map(Spectrum::ktons))
        .containsExactly(
            Pilots.ktons(
                Pilots.count(
                    Pilots.withRules(vcf, Pilots.filters(List.of(), List.of("stop_gained"))))),
            Pilots.ktons(
                Pilots.count(
                    Pilots.withRules(vcf, Pilots.filters(List.of(), List.of("missense"))))),
            Pilots.ktons(
                Pilots.count(
                    Pilots.withRules(
                        vcf,
                        Pilots.filters(List.of("CADD>=20"), List.of("stop_gained", "missense"))))));
    assertThat(pilot.masks()).containsKey("LoF");

    assertThat(Pilots.count(source, 7000)).isEqualTo(pilot);
    Files.copy(vcf, folder.resolve("again.vcf"));
    assertThat(
            Pilots.count(source("pilot: {genotypes: [pilot.vcf, again.vcf]}\n" + MASKS)).regions())
        .map(RegionCount::haplotypes)
        .isEqualTo(pilot.regions().stream().map(RegionCount::haplotypes).toList());
  }

  @Test
  void variantsWithTheSameCarriersAreOneHaplotype() throws IOException {
    Vcf vcf = Vcf.of(200).info("GENE", "1", "String", "Gene");
    for (List<Integer> carriers :
        List.of(
            List.of(1, 2, 3, 4),
            List.of(1, 2, 3, 4),
            List.of(1, 2, 3, 9),
            List.of(4, 10, 11, 12),
            List.of(20),
            List.of(20),
            List.of(21))) {
      vcf.record(
          "1 "
              + (100 + vcf.records().size())
              + " A C PASS GENE=G GT "
              + IntStream.range(0, 200)
                  .mapToObj(i -> carriers.contains(i) ? "0/1" : "0/0")
                  .collect(Collectors.joining(" ")));
    }
    assertThat(
            Pilots.count(
                    Pilots.withRegions(
                        vcf.write(folder.resolve("pilot.vcf")),
                        CountingRules.DEFAULT,
                        PilotSource.ANNOTATED))
                .regions()
                .get(0)
                .haplotypes()
                .unpack())
        .containsExactly(
            new Haplotypes(1, 1, 1, 1, 1, List.of()),
            new Haplotypes(1, 1, 1, 2, 1, List.of()),
            new Haplotypes(1, 4, 4, 1, 1, List.of()),
            new Haplotypes(1, 4, 4, 3, 1, List.of()));
  }

  @Test
  void anAlleleIsOfItsGravestClassInAGene() throws IOException {
    Exomes.sites("G missense_variant 1", "G synonymous_variant 4")
        .record(
            "1 90000 A C PASS"
                + " AC=2;AN=10000;CSQ=C|missense_variant|G,C|stop_gained|G,C|synonymous_variant|H")
        .write(folder.resolve("sites.vcf"));
    Pilot pilot =
        Pilots.count(
            source(
                "pilot: {spectra: sites.vcf}\nmasks: {lof: {}, missense: {}, synonymous: {}}\n"));
    assertThat(pilot.masks().values().stream().map(spectrum -> spectrum.ktons().keySet()))
        .containsExactly(Set.of(2), Set.of(1), Set.of(2, 4));
    assertThat(pilot.regions())
        .flatMap(gene -> gene.haplotypes().unpack())
        .map(Haplotypes::masks)
        .containsOnly(1, 2, 4);
  }

  @Test
  void regeniesFilesGiveTheMasksAndTheGenes() throws IOException {
    Vcf.of(4)
        .snv(1, "0/1 0/0 0/0 0/0")
        .snv(2, "0/0 0/1 0/1 0/0")
        .snv(3, "0/1 0/1 0/1 0/0")
        .write(folder.resolve("pilot.vcf"));
    Files.writeString(
        folder.resolve("anno.txt"),
        "1:1:A:C A LoF\n1:2:A:C A missense\n1:2:A:C B LoF\n1:3:A:C B other\n");
    Files.writeString(folder.resolve("masks.txt"), "M1 LoF\nM2 LoF,missense\n");
    Pilot pilot =
        Pilots.count(
            source(
                "pilot: {genotypes: pilot.vcf}\n"
                    + "masks:\n"
                    + "  M1: {within: anno.txt, mask: M1, mask_file: masks.txt}\n"
                    + "  M2.01: {mask: [LoF, missense]}\n"));
    assertThat(pilot.masks()).containsOnlyKeys("M1", "M2.01");
    assertThat(pilot.regions())
        .map(
            gene ->
                gene.name()
                    + gene.haplotypes().unpack().stream()
                        .map(each -> each.copies() + " in " + Integer.toBinaryString(each.masks()))
                        .toList())
        .containsExactly("A[2 in 10, 1 in 11]", "B[2 in 11]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ", samples: sheet.tsv, ancestry: pop"})
  void stagesGiveTheGenesOfTheirPeopleTogether(String ancestry) throws IOException {
    // The first stage lacks one ancestry, and the second another.
    Files.writeString(
        folder.resolve("sheet.tsv"),
        IntStream.range(0, 150)
            .mapToObj(i -> "s" + i + "\t" + "cba".charAt(i / 50))
            .collect(Collectors.joining("\n", "sample\tpop\n", "")));
    Exomes.genotypes(1, 150, 0, 150).write(folder.resolve("all.vcf"));
    Exomes.genotypes(1, 150, 0, 90).write(folder.resolve("1.vcf"));
    Exomes.genotypes(1, 150, 90, 150).write(folder.resolve("2.vcf"));
    List<String> tables = new ArrayList<>();
    for (String pilot :
        List.of("{genotypes: all.vcf", "{stages: [{genotypes: 1.vcf}, {genotypes: 2.vcf}]")) {
      Rvplan.result(
          study("pilot: " + pilot + ancestry + "}\nmodel: {resamples: 0}\n" + MASKS),
          folder.resolve("out"));
      tables.add(Files.readString(folder.resolve("out/masks.tsv")));
    }
    assertThat(tables.get(1)).hasLineCount(1 + 8 * 3).isEqualTo(tables.get(0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "masks: {a: {class: nonsense}} | masks.a.class must be lof, missense or synonymous",
        "masks: {a: {consequences: stop_lost}} | the mask 'a' matches no variant",
        "masks: {a: {max_frequncy: 0.01}} | did you mean 'masks.a.max_frequency'",
        "masks: {lof: {max_copies: 3, max_frequency: 0.01}} | masks.lof.max_copies and"
            + " masks.lof.max_frequency conflict",
        "masks: [lof] | masks must be a section with each mask under its name",
        "masks: {a: {mask: LoF}} | has no categories to choose by"
      })
  void aBadMaskGetsOneMessage(String masks, String message) throws IOException {
    Exomes.sites(Exomes.amongOthers(3)).write(folder.resolve("sites.vcf"));
    assertThat(
            Rvplan.run(
                    "run",
                    study("pilot: {spectra: sites.vcf}\n" + masks + "\n"),
                    "--out",
                    folder.resolve("out"))
                .refusal())
        .contains(message);
  }
}
