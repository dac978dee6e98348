package dev.rvplan.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rvplan.cli.Rvplan;
import dev.rvplan.common.BadInputException;
import dev.rvplan.ingest.CountingRules;
import dev.rvplan.ingest.PilotSource;
import dev.rvplan.ingest.samples.Grouping;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.testing.Exomes;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Shell;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * PLINK 2 filesets as plink2 writes them, against the VCF that they were made from; and BCF in
 * pieces.
 */
class PgenTest {
  @TempDir Path folder;

  /**
   * Genotypes of every kind that plink2 stores differently: rare, common, nearly fixed, mostly
   * missing, linked, and of up to 20 ALT alleles.
   */
  private static Vcf varied(
      long seed, int people, int records, boolean multiallelic, boolean dosages) {
    Random random = new Random(seed);
    Vcf vcf = Vcf.of(people).meta("##FORMAT=<ID=DS,Number=A,Type=Float,Description=\"Dosage\">");
    int[] alleles = new int[2 * people];
    for (int record = 0; record < records; record++) {
      int kind = random.nextInt(9);
      int alternates =
          multiallelic && random.nextInt(4) == 0
              ? List.of(2, 2, 3, 4, 5, 6, 16, 17, 20).get(random.nextInt(9))
              : 1;
      double frequency = List.of(0.002, 0.02, 0.1, 0.5, 0.9, 0.995).get(random.nextInt(6));
      double missing = List.of(0.0, 0.0, 0.01, 0.97).get(random.nextInt(4));
      double other = random.nextBoolean() ? 0.02 : 0.6;
      for (int at = 0; at < alleles.length; at += 2) {
        boolean fresh = kind > 2 || record == 0 || random.nextDouble() < 0.01;
        boolean uncalled = random.nextDouble() < missing;
        for (int own = at; own < at + 2; own++) {
          int kept = Math.min(1, alleles[own]);
          alleles[own] =
              !fresh
                  ? (kind == 0 && kept >= 0 ? 1 - kept : kept)
                  : uncalled ? -1 : random.nextDouble() < frequency ? 1 : 0;
          alleles[own] =
              alleles[own] == 1 && random.nextDouble() < other
                  ? 1 + random.nextInt(alternates)
                  : alleles[own];
        }
      }
      String separator = random.nextBoolean() ? "/" : "|";
      vcf.record(
          (1 + 2 * record / records)
              + " "
              + (record + 1)
              + " A "
              + IntStream.rangeClosed(1, alternates)
                  .mapToObj("C"::repeat)
                  .collect(Collectors.joining(","))
              + (dosages ? " PASS . GT:DS " : " PASS . GT ")
              + IntStream.range(0, people)
                  .mapToObj(
                      person ->
                          alleles[2 * person] < 0
                              ? "./."
                              : alleles[2 * person]
                                  + separator
                                  + alleles[2 * person + 1]
                                  + (dosages
                                      ? ":"
                                          + Math.abs(
                                              alleles[2 * person]
                                                  + alleles[2 * person + 1]
                                                  - 0.03 * random.nextInt(2))
                                      : ""))
                  .collect(Collectors.joining(" ")));
    }
    return vcf;
  }

  private Path convert(Path vcf, String flags) {
    Shell.assumeInstalled("plink2");
    Shell.run(
            Stream.concat(
                    Stream.of("plink2", "--out", folder.resolve("p"), "--vcf", vcf),
                    Stream.of(flags.split(" ")))
                .toArray())
        .ok();
    return folder.resolve("p.pgen");
  }

  /** Each record's departures, with a person's two alleles in order. */
  private static List<String> calls(Path path, int pieceBytes) throws IOException {
    VariantFile file = Formats.open(path.toString()).orElseThrow();
    List<String> records = new ArrayList<>();
    for (Slice slice : file.slices(null)) {
      long step = slice.splittable() ? pieceBytes : slice.to();
      for (long from = slice.from(); from < slice.to(); from += step) {
        file.scan(
            slice.part(from, Math.min(slice.to(), from + step)),
            CallFloor.NONE,
            record ->
                records.add(
                    record.contig()
                        + ":"
                        + record.position()
                        + record.alternates()
                        + IntStream.range(0, record.calls().size())
                            .map(i -> 100 * record.calls().column(i) + record.calls().allele(i))
                            .sorted()
                            .boxed()
                            .toList()));
      }
    }
    return records;
  }

  @ParameterizedTest
  @CsvSource({
    "1, 300, false, --make-pgen",
    "33, 400, true, --make-pgen",
    "255, 200, true, --make-pgen",
    "256, 200, true, --make-pgen vzs",
    "1000, 400, true, --make-pgen erase-phase",
    "65536, 12, true, --make-pgen",
    "9, 70000, false, --make-pgen",
    "500, 200, false, --make-pgen format=2",
    "500, 200, false, --make-bpgen vzs",
    "500, 200, false, dosage=DS --make-pgen",
    "500, 200, true, '--make-pgen pvar-cols=+cm,+qual psam-cols=+fid,+parents'"
  })
  void everyStorageModeGivesTheVcfsCallsHoweverItIsCut(
      int people, int records, boolean multiallelic, String flags) throws IOException {
    Path vcf =
        varied(people, people, records, multiallelic, flags.startsWith("dosage"))
            .write(folder.resolve("v.vcf"));
    Path pgen = convert(vcf, flags);
    List<String> expected = calls(vcf, Integer.MAX_VALUE);
    assertThat(expected)
        .hasSize(records)
        .isEqualTo(calls(pgen, Integer.MAX_VALUE))
        .isEqualTo(calls(pgen, (int) Files.size(pgen) / 97 + 1));
    assertThat(Pilots.count(folder.resolve("p"))).isEqualTo(Pilots.count(vcf));
  }

  @ParameterizedTest
  @ValueSource(strings = {"-Ob", "-Ou"})
  void aBcfGivesThemTooHoweverItIsCut(String type) throws IOException {
    Shell.assumeInstalled("bcftools");
    for (Vcf made : List.of(varied(1, 40_000, 12, true, false), Vcf.random(2, 150, 3000, true))) {
      Path vcf = made.write(folder.resolve("v.vcf"));
      Path bcf = folder.resolve("v.bcf");
      Shell.run("bcftools", "view", type, "-o", bcf, vcf).ok();
      assertThat(Formats.open(bcf.toString()).orElseThrow().slices(null))
          .allMatch(Slice::splittable);
      assertThat(calls(bcf, 5000)).isEqualTo(calls(vcf, Integer.MAX_VALUE));
    }
  }

  @Test
  void aPvarsFilterAnnotationAndPsamsStatusCount() throws IOException {
    Path vcf =
        Exomes.genotypes(1, 60, 0, 60)
            .record("1 9000000 A C q10 CSQ=C|stop_gained|G1 GT" + " 0/1".repeat(60))
            .write(folder.resolve("v.vcf"));
    Path sheet =
        Files.writeString(
            folder.resolve("s.tsv"),
            IntStream.range(0, 60)
                .mapToObj(i -> "s" + i + "\t" + (1 + i % 2) + "\n")
                .collect(Collectors.joining("", "#IID\tT2D\n", "")));
    Path pgen = convert(vcf, "--pheno " + sheet + " --make-pgen vzs");
    CountingRules rules = Pilots.filters(List.of("CADD>10"), List.of("stop_gained"));
    Pilot pilot = Pilots.count(Pilots.withRegions(pgen, rules, PilotSource.ANNOTATED));
    assertThat(pilot.regions()).hasSize(8);
    assertThat(pilot)
        .isEqualTo(
            Pilots.count(
                Pilots.withRegions(vcf, rules, PilotSource.ANNOTATED)
                    .withGrouping(Grouping.NONE.withSheet(sheet.toString()))));
  }

  @ParameterizedTest
  @CsvSource({
    "p.pgen, 1, cut short",
    "p.pgen, 9000, cut short",
    "p.pvar, 0, 100 variants",
    "p.psam, 0, 200 samples"
  })
  void aFilesetThatIsCutOrMismatchedIsNamed(String name, int bytes, String message)
      throws IOException {
    Path pgen =
        convert(varied(1, 200, 100, true, false).write(folder.resolve("v.vcf")), "--make-pgen");
    byte[] whole = Files.readAllBytes(folder.resolve(name));
    Files.write(
        folder.resolve(name),
        Arrays.copyOf(
            whole,
            bytes > 0
                ? Math.max(30, whole.length - bytes)
                : new String(whole, StandardCharsets.UTF_8).lastIndexOf('\n', whole.length - 2)
                    + 1));
    assertThat(Rvplan.run("spectrum", pgen).refusal()).contains(pgen.toString(), name, message);
  }

  /** The format has no checksum, so a changed byte may also give other calls. */
  @ParameterizedTest
  @ValueSource(strings = {"p.pgen", "p.pvar.zst"})
  void aChangedByteIsNeverACrash(String name) throws IOException {
    Path pgen =
        convert(
            varied(3, 300, 60, true, false).write(folder.resolve("v.vcf")),
            "--make-pgen erase-phase vzs");
    byte[] whole = Files.readAllBytes(folder.resolve(name));
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 400; trial++) {
      byte[] damaged = whole.clone();
      damaged[3 + random.nextInt(trial < 100 ? 200 : whole.length - 3)] ^=
          (byte) (1 + random.nextInt(255));
      Files.write(folder.resolve(name), damaged);
      try {
        Pilots.count(Pilots.source(pgen), 900);
      } catch (BadInputException e) {
        assertThat(e).hasMessageContaining(folder.resolve("p.").toString());
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(80);
  }

  @Test
  void aBgenIsToldHowToBecomeAPgen() throws IOException {
    convert(varied(1, 20, 9, false, false).write(folder.resolve("v.vcf")), "--export bgen-1.2");
    assertThat(Rvplan.run("spectrum", folder.resolve("p.bgen")).refusal())
        .contains("p.bgen", "BGEN", "plink2 --bgen");
  }
}
