package dev.rvplan.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rvplan.common.BadInputException;
import dev.rvplan.ingest.PilotSource;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.Spectrum;
import dev.rvplan.regions.Mask;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Shell;
import dev.rvplan.testing.Vcf;
import htsjdk.variant.variantcontext.Allele;
import htsjdk.variant.variantcontext.VariantContext;
import htsjdk.variant.vcf.VCFFileReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormatsTest {
  @TempDir Path folder;

  @BeforeProperty
  void makeFolder() throws IOException {
    folder = Files.createTempDirectory("formats");
  }

  @AfterProperty
  void removeFolder() throws IOException {
    FileUtils.deleteDirectory(folder.toFile());
  }

  @Property(tries = 40, seed = "1")
  void theSpectrumEqualsHtsjdksCount(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 70) int samples) throws IOException {
    Path file = Vcf.random(seed, samples, 60, true).write(folder.resolve("a.vcf"));
    Map<Integer, Double> expected = new TreeMap<>();
    try (VCFFileReader reader = new VCFFileReader(file, false)) {
      for (VariantContext record : reader) {
        for (Allele allele :
            record.isFiltered() ? List.<Allele>of() : record.getAlternateAlleles()) {
          expected.merge(record.getCalledChrCount(allele), 1.0, Double::sum);
        }
      }
    }
    expected.remove(0);
    assertThat(Pilots.ktons(Pilots.count(file))).isEqualTo(expected);
  }

  @Property(tries = 60, seed = "2")
  void neitherCompressionNorSplitsNorOrderChangeAnything(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 300) int samples,
      @ForAll @IntRange(min = 40, max = 9000) int blockBytes,
      @ForAll @IntRange(min = 150, max = 20_000) int pieceBytes)
      throws IOException {
    Vcf vcf = Vcf.random(seed, samples, 120, true);
    Pilot whole = Pilots.count(vcf.write(folder.resolve("plain")));
    assertThat(Pilots.count(Pilots.source(folder.resolve("plain")), 10 * pieceBytes))
        .isEqualTo(whole);
    assertThat(
            Pilots.count(
                Pilots.source(vcf.writeBgzf(folder.resolve("bgzf"), blockBytes)), pieceBytes))
        .isEqualTo(whole);
    assertThat(Pilots.count(vcf.writeGzip(folder.resolve("gzip"), blockBytes))).isEqualTo(whole);
    assertThat(
            Pilots.count(
                Files.writeString(
                    folder.resolve("windows"), "\uFEFF" + vcf.text().replace("\n", "\r\n"))))
        .isEqualTo(whole);
    Collections.shuffle(vcf.records(), new Random(seed));
    assertThat(
            Pilots.count(
                Pilots.source(vcf.writeBgzf(folder.resolve("unsorted"), blockBytes)), pieceBytes))
        .isEqualTo(whole);
  }

  @Test
  void blocksThatEndWithALineAreSplitRightly() throws IOException {
    Vcf vcf = Vcf.random(1, 9, 40, false);
    try (OutputStream raw = Files.newOutputStream(folder.resolve("a"));
        BgzfOutput out = new BgzfOutput(raw)) {
      for (String line : vcf.text().split("(?<=\n)")) {
        out.write(line.getBytes(UTF_8));
        out.flush();
        raw.write(BgzfChunks.END_MARKER);
      }
    }
    assertThat(Pilots.count(Pilots.source(folder.resolve("a")), 13))
        .isEqualTo(Pilots.count(vcf.write(folder.resolve("b"))));
  }

  @Test
  void thePortableInflaterGivesTheSameBytes() throws IOException {
    Vcf vcf = Vcf.random(1, 50, 400, true);
    try (InputStream in =
        new ChunkStream(
            new BgzfChunks(vcf.writeBgzf(folder.resolve("a"), 60_000).toString(), 0, false))) {
      assertThat(new String(in.readAllBytes(), UTF_8)).isEqualTo(vcf.text());
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "2, 37", "3, 200"})
  void bcfAndPlinkFilesGiveTheSameCounts(long seed, int samples) throws IOException {
    Shell.assumeInstalled("bcftools", "plink2");
    Path awkward = Vcf.random(seed, samples, 300, true).write(folder.resolve("a.vcf"));
    for (String kind : List.of("b", "u")) {
      Shell.run("bcftools", "view", "-O" + kind, "-o", folder.resolve(kind), awkward).ok();
      assertThat(Pilots.count(folder.resolve(kind))).isEqualTo(Pilots.count(awkward));
    }
    Path plain = Vcf.random(seed, samples, 300, false).write(folder.resolve("b.vcf"));
    Shell.run(
            "plink2",
            "--vcf",
            plain,
            "--make-bed",
            "--freq",
            "counts",
            "--out",
            folder.resolve("p"))
        .ok();
    assertThat(Pilots.count(Pilots.source(folder.resolve("p.bed")), 333))
        .isEqualTo(Pilots.count(plain));
    assertThat(Pilots.count(folder.resolve("p")).spectra())
        .isEqualTo(Pilots.count(plain).spectra());
    assertThat(Pilots.count(folder.resolve("p.acount")).spectra())
        .isEqualTo(Pilots.count(plain).spectra());
  }

  @Test
  void aFamFileGivesTheStatusWhenThereIsNoSheet() throws IOException {
    Files.writeString(
        folder.resolve("p.fam"), "f a 0 0 1 2\nf b 0 0 1 1\nf c 0 0 1 1\nf d 0 0 1 -9\n");
    Files.writeString(folder.resolve("p.bim"), "1 v 0 10 C A\n23 w 0 10 C A\n");
    Path bed = Files.write(folder.resolve("p.bed"), new byte[] {0x6c, 0x1b, 1, 0b00_01_10_00, 0});
    assertThat(Pilots.count(bed).spectra())
        .containsExactly(
            Spectrum.of("cases", 2, Map.of(2, 1.0)), Spectrum.of("controls", 4, Map.of(1, 1.0)));
    assertThatThrownBy(() -> Pilots.count(Files.write(bed, new byte[] {0x6c, 0x1b, 1, 0})))
        .hasMessageContainingAll("p.bed", "cut short");
  }

  @ParameterizedTest
  @CsvSource({"z, -t", "z, -c", "b, -c"})
  void anIndexSavesReadingAndChangesNoCount(String kind, String index) throws IOException {
    Shell.assumeInstalled("bcftools");
    Path file = folder.resolve("indexed");
    Shell.run(
            "bcftools",
            "view",
            "-l0",
            "-O" + kind,
            "-o",
            file,
            Vcf.random(5, 300, 4000, false).write(folder.resolve("a.vcf")))
        .ok();
    Path bed =
        Files.writeString(
            folder.resolve("r.bed"),
            "chr1\t0\t5000\nchr2\t1500000\t1600000\nchr2\t1590000\t1610000\n3\t2790000\t9000000\n");
    PilotSource source = Pilots.withRules(file, Pilots.masked(bed.toString(), Mask.NONE));
    Pilot scanned = Pilots.count(source);
    Shell.run("bcftools", "index", index, file).ok();
    Pilot sought = Pilots.count(source, 70_000);
    assertThat(sought.cohorts()).isEqualTo(scanned.cohorts());
    assertThat(sought.records().get("variants_counted")).isGreaterThan(50);
    assertThat(sought.records().get("records_read"))
        .isLessThan(scanned.records().get("records_read") / 2);
    Files.writeString(bed, "scaffold9\t0\t5000\n");
    assertThatThrownBy(() -> Pilots.count(source))
        .hasMessageContainingAll("r.bed", "'SCAFFOLD9'", "match none", "'1'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "0/1 0/0;has 2 samples, but the header names 3",
        "0/1 0/0 0/0 0/0;has 4 samples",
        "0/1 0/2 0/0;'s2' has the genotype '0/2'",
        "0/1 0/0 0/x;'s3' has the genotype '0/x'"
      })
  void aBadRecordIsNamedByLineAndPositionHoweverTheFileIsSplit(String genotypes, String message)
      throws IOException {
    Vcf vcf = Vcf.of(3);
    IntStream.range(1, 400)
        .forEach(position -> vcf.snv(position, position == 300 ? genotypes : "0/0 0/1 0/0"));
    for (int pieceBytes : new int[] {170, 1 << 20}) {
      assertThatThrownBy(
              () ->
                  Pilots.count(
                      Pilots.source(vcf.writeBgzf(folder.resolve("a.gz"), 500)), pieceBytes))
          .hasMessageContainingAll("a.gz, line 308, record 1:300", message);
    }
  }

  @Property(tries = 150, seed = "3")
  void aCompressedFileThatIsCutOrAlteredNeverGivesOtherCounts(
      @ForAll long seed, @ForAll boolean blocked, @ForAll boolean cut) throws IOException {
    Vcf vcf = Vcf.random(1, 20, 200, true);
    Path file =
        blocked
            ? vcf.writeBgzf(folder.resolve("a"), 900)
            : vcf.writeGzip(folder.resolve("a"), 1 << 20);
    Pilot whole = Pilots.count(file);
    byte[] bytes = Files.readAllBytes(file);
    Random random = new Random(seed);
    int at = random.nextInt(bytes.length);
    bytes[at] ^= (byte) (1 + random.nextInt(255));
    Files.write(file, cut ? Arrays.copyOf(bytes, at) : bytes);
    try {
      // Some bytes of a gzip header, such as its time, are covered by no checksum.
      assertThat(Pilots.count(Pilots.source(file), 1000)).isEqualTo(whole);
      assertThat(cut).isFalse();
    } catch (BadInputException e) {
      assertThat(e).hasMessageStartingWith(file.toString());
    }
  }

  @Test
  void aBgzfFileCutBetweenRecordsIsStillRefused() throws IOException {
    byte[] bytes =
        Files.readAllBytes(Vcf.random(1, 5, 10, false).writeBgzf(folder.resolve("a"), 60_000));
    assertThatThrownBy(
            () ->
                Pilots.count(
                    Files.write(folder.resolve("a"), Arrays.copyOf(bytes, bytes.length - 28))))
        .hasMessageContainingAll("after line 20", "end-of-file marker");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.vcf", "binary", "p.bim", "p.fam", "p.acount", "table", "dadi"})
  @Timeout(120)
  void mutatedFilesGiveAResultOrAClearError(String name) throws IOException {
    Shell.assumeInstalled("bcftools", "plink2");
    Shell.run(
            "bcftools",
            "view",
            "-Ou",
            "--no-version",
            "-o",
            folder.resolve("binary"),
            Vcf.random(1, 9, 30, true).write(folder.resolve("a.vcf")))
        .ok();
    Shell.run(
            "plink2",
            "--vcf",
            Vcf.random(1, 9, 30, false).write(folder.resolve("b.vcf")),
            "--make-bed",
            "--freq",
            "counts",
            "--out",
            folder.resolve("p"))
        .ok();
    Files.writeString(
        folder.resolve("table"),
        SpectrumFile.toTable(Pilots.count(folder.resolve("a.vcf")).spectra()).toTsv());
    Files.writeString(
        folder.resolve("dadi"), "# note\n3 2 unfolded \"a\" \"b\"\n0 4 3 2 1 0\n1 0 0 0 0 1\n");
    Path entry = folder.resolve(name.matches("p.(bim|fam)") ? "p.bed" : name);
    assertThat(Pilots.count(entry).cohorts()).isNotEmpty();
    byte[] original = Files.readAllBytes(folder.resolve(name));
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 600; trial++) {
      byte[] bytes =
          Arrays.copyOf(
              original,
              random.nextInt(6) == 0 ? 1 + random.nextInt(original.length) : original.length);
      for (int left = 1 + random.nextInt(3); left > 0; left--) {
        bytes[random.nextInt(bytes.length)] =
            random.nextBoolean()
                ? (byte) random.nextInt(256)
                : (byte) "\t\n\r ,.:;/|0129#\"".charAt(random.nextInt(16));
      }
      Files.write(folder.resolve(name), bytes);
      try {
        Pilots.count(entry);
      } catch (BadInputException e) {
        assertThat(e).hasMessageStartingWith(folder.toString());
        refused++;
      }
    }
    // If all were refused, a checksum would be keeping the mutations from the parser.
    assertThat(refused).isBetween(30, 599);
  }
}
