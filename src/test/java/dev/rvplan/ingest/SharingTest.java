package dev.rvplan.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rvplan.formats.CallFloor;
import dev.rvplan.ingest.samples.Grouping;
import dev.rvplan.numerics.Variates;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.Sharing;
import dev.rvplan.pilot.Spectrum;
import dev.rvplan.regions.Mask;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SharingTest {
  @TempDir Path folder;

  private PilotSource byAncestry(Path file, String sheet, String... names) throws IOException {
    Grouping grouping = Grouping.NONE.withAncestry(List.of(names));
    return Pilots.source(file)
        .withGrouping(
            sheet.isEmpty()
                ? grouping
                : grouping.withSheet(
                    Files.writeString(folder.resolve("sheet.tsv"), sheet).toString()));
  }

  private static Sharing sharing(Pilot pilot) {
    return pilot.cohorts().get(pilot.cohorts().size() - 1).sharing();
  }

  @Test
  void genotypesAndASitesFileOfThemShareTheirVariantsAlike() throws IOException {
    Path genotypes =
        Vcf.of(6)
            .snv(1, "0/1 0/0 0/0 0/0 0/1 0/1")
            .snv(2, "0/1 0/0 0/1 0/0 0/0 0/0")
            .snv(3, "0/1 0/1 0/0 0/1 0/0 0/0")
            .write(folder.resolve("a.vcf"));
    Pilot pilot =
        Pilots.count(
            byAncestry(
                genotypes,
                "sample status pop\n"
                    + "s1 control a\n"
                    + "s2 control A\n"
                    + "s3 control b\n"
                    + "s4 control b\n"
                    + "s5 case b\n"
                    + "s6 case NA\n",
                "pop"));
    Sharing found = sharing(pilot);
    assertThat(found.draws()).containsExactly(4, 4);
    assertThat(found.caseDraws()).containsExactly(0, 2);
    assertThat(found.held().get(0).ktons()).isEqualTo(Map.of(1, 1.0, 2, 0.5, 3, 2 / 3.0));
    assertThat(found.pairs()).containsExactly(2 / 6.0, 0.5 + 2 / 6.0, 0.5 + 2 / 6.0, 0.0);
    assertThat(Pilots.codes(pilot.warnings())).contains("samples-without-ancestry");

    Vcf sites = Vcf.of(0);
    Stream.of("a", "b", "c")
        .forEach(
            name ->
                sites
                    .info("AC_" + name, "A", "Integer", "")
                    .info("AN_" + name, "1", "Integer", ""));
    int[][] copies = {{1, 0}, {1, 1}, {2, 1}};
    for (int i = 0; i < 3; i++) {
      sites.record(
          "1 %d A C PASS AC_a=%d;AN_a=4;AC_b=%d;AN_b=4;AC_c=9;AN_c=20"
              .formatted(i + 1, copies[i][0], copies[i][1]));
    }
    Pilot counted =
        Pilots.count(byAncestry(sites.write(folder.resolve("sites.vcf")), "", "A", "b"));
    assertThat(counted.spectra().get(0).ktons()).isEqualTo(pilot.spectra().get(1).ktons());
    assertThat(sharing(counted))
        .usingRecursiveComparison()
        .ignoringFields("caseDraws")
        .isEqualTo(found);
  }

  @Property(tries = 12, seed = "14")
  void theAncestriesHoldTheWholeSpectrumWhereverTheFileIsCut(
      @ForAll long seed, @ForAll boolean fold) throws IOException {
    folder = Files.createTempDirectory("sharing");
    PilotSource plain =
        byAncestry(
            Vcf.random(seed, 30, 80, true).write(folder.resolve("a.vcf")),
            IntStream.rangeClosed(1, 28)
                .mapToObj(i -> "s" + i + " p" + i % 3)
                .collect(Collectors.joining("\n", "sample pop\n", "")),
            "pop");
    PilotSource source =
        new PilotSource(
            plain.files(),
            plain.grouping(),
            new CountingRules(
                CallFloor.NONE, 0, false, fold, false, "", Mask.NONE, List.of(), List.of(), 0, 0),
            "",
            0,
            true);
    Pilot pilot = Pilots.count(source);
    assertThat(Pilots.count(source, 700)).isEqualTo(pilot);
    Spectrum whole = pilot.spectra().get(0);
    for (int k = 1; k <= whole.draws(); k++) {
      int copies = k;
      assertThat(sharing(pilot).held().stream().mapToDouble(own -> own.ktons(copies)).sum())
          .isCloseTo(whole.ktons(k), within(1e-9));
    }
    FileUtils.deleteDirectory(folder.toFile());
  }

  /**
   * People of two populations that lie so far apart, of whom this many of each arm's 60 are of the
   * second.
   */
  @ParameterizedTest
  @CsvSource({
    "0, 30, 30, ''",
    "0.15, 0, 0, ''",
    "0.15, 30, 30, mixed-ancestry",
    "0.15, 60, 0, arms-ancestry"
  })
  void ancestriesThatNobodyDeclaredAreNamed(double apart, int inCases, int inControls, String code)
      throws IOException {
    Variates random = new Variates(1, 0);
    Vcf vcf = Vcf.of(120);
    for (int site = 0; site < 400; site++) {
      double middle = 0.2 + 0.2 * random.uniform();
      double shift = random.uniform() < 0.5 ? apart : -apart;
      vcf.snv(
          1 + 20_000 * site,
          IntStream.range(0, 120)
              .mapToObj(
                  i ->
                      List.of("0/0", "0/1", "1/1")
                          .get(
                              random.binomial(
                                  2,
                                  middle
                                      + (i % 60 < (i < 60 ? inCases : inControls)
                                          ? shift
                                          : -shift))))
              .collect(Collectors.joining(" ")));
    }
    String sheet =
        IntStream.range(0, 120)
            .mapToObj(
                i ->
                    "s"
                        + (i + 1)
                        + (i < 60 ? " case p" : " control p")
                        + (i % 60 < (i < 60 ? inCases : inControls)))
            .collect(Collectors.joining("\n", "sample status pop\n", ""));
    Path file = vcf.write(folder.resolve("a.vcf"));
    assertThat(String.join("", Pilots.codes(Pilots.count(byAncestry(file, sheet)).warnings())))
        .isEqualTo(code);
    assertThat(
            String.join("", Pilots.codes(Pilots.count(byAncestry(file, sheet, "pop")).warnings())))
        .as("once they are declared")
        .isEqualTo(code.equals("arms-ancestry") ? code : "");
  }
}
