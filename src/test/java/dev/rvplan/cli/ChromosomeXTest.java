package dev.rvplan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rvplan.testing.Reference;
import dev.rvplan.testing.Shared;
import dev.rvplan.testing.Shell;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Males count once on X, outside the pseudoautosomal regions. */
class ChromosomeXTest {
  private static final int MALES = 12;

  @TempDir Path folder;

  private Path sheet(String header, String male, String female) throws IOException {
    return Files.writeString(
        folder.resolve("sheet.tsv"),
        IntStream.range(0, MALES + 2)
            .mapToObj(person -> "p" + person + "\t" + (person < MALES ? male : female))
            .collect(Collectors.joining("\n", header + "\n", "\n")));
  }

  /** So many males have a genotype, and one of two females is heterozygous. */
  private Path vcf(int position, String genotype, int males, String reference) throws IOException {
    return new Vcf(IntStream.range(0, MALES + 2).mapToObj(person -> "p" + person).toList())
        .record(
            "X "
                + position
                + " A C PASS . GT "
                + (genotype + " ").repeat(males)
                + (reference + " ").repeat(MALES - males)
                + "0/1 0/0")
        .write(folder.resolve("x.vcf"));
  }

  private static Shell.Result spectrum(Object... arguments) {
    return Rvplan.run(
        Stream.concat(Stream.of("spectrum", "--chromosomes", "all"), Arrays.stream(arguments))
            .toArray());
  }

  private static Map<Integer, Integer> ktons(Shell.Result result) {
    return Reference.parse(result.ok()).stream()
        .filter(row -> row.whole("k") > 0 && row.number("variants") > 0)
        .collect(Collectors.toMap(row -> row.whole("k"), row -> row.whole("variants")));
  }

  @ParameterizedTest
  @CsvSource({"1, 0, male, female", "1/1, 0/0, 1, 2", "1/., 0/., M, F", "1|1, 0, 1, 0"})
  void aMaleHasOneCopyHoweverHeIsWritten(
      String carrier, String reference, String male, String female) throws IOException {
    assertThat(
            ktons(
                spectrum(
                    vcf(50_000_000, carrier, 2, reference),
                    "--samples",
                    sheet("sample\tsex", male, female))))
        .isEqualTo(Map.of(3, 1));
  }

  @ParameterizedTest
  @CsvSource({
    "1000000, GRCh38, 5",
    "2750000, GRCh38, 5",
    "2750000, GRCh37, 3",
    "155000000, GRCh37, 5",
    "155000000, GRCh38, 3"
  })
  void heHasTwoInThePseudoautosomalRegionsOfTheBuild(int position, String build, int copies)
      throws IOException {
    assertThat(
            ktons(
                spectrum(
                    vcf(position, "1/1", 2, "0/0"),
                    "--samples",
                    sheet("sample\tsex", "male", "female"),
                    "--build",
                    build)))
        .isEqualTo(Map.of(copies, 1));
  }

  @Test
  void withoutSexesOrWithWrongOnesXIsRefused() throws IOException {
    assertThat(spectrum(vcf(50_000_000, "1", 2, "0")).refusal())
        .contains("X:50000000", "nobody's sex is known");
    assertThat(
            spectrum(
                    vcf(50_000_000, "0/1", MALES, "0"),
                    "--samples",
                    sheet("sample\tsex", "male", "female"))
                .refusal())
        .contains("12 of the males' 12 calls", "heterozygous");
  }

  @Test
  void realCountsAreThoseOfPlink2FromVcfAndFromPgen() throws IOException {
    Shell.assumeInstalled("plink2");
    Path vcf = Shared.data("1kg-chrX.vcf.gz");
    Path sheet = Shared.data("1kg-chrX-samples.tsv");
    Path sexes =
        Files.write(
            folder.resolve("sexes.txt"),
            Stream.concat(
                    Stream.of("#IID\tSEX"),
                    Reference.parse(Files.readString(sheet)).stream()
                        .map(row -> row.text("sample") + "\t" + row.text("sex").charAt(0)))
                .toList());
    Path out = folder.resolve("x");
    Shell.run(
            "plink2",
            "--vcf",
            vcf,
            "--vcf-half-call",
            "haploid",
            "--update-sex",
            sexes,
            "--split-par",
            "b37",
            "--make-pgen",
            "--out",
            out)
        .ok();
    Shell.run("plink2", "--pfile", out, "--set-hh-missing", "--make-pgen", "--out", out + "2").ok();
    Shell.run("plink2", "--pfile", out + "2", "--freq", "counts", "--out", out).ok();
    Map<Integer, Integer> theirs =
        Reference.parse(Files.readString(folder.resolve("x.acount"))).stream()
            .flatMap(row -> Arrays.stream(row.text("ALT_CTS").split(",")))
            .map(Integer::valueOf)
            .filter(copies -> copies > 0)
            .collect(Collectors.toMap(copies -> copies, copies -> 1, Integer::sum));
    assertThat(theirs).hasSizeGreaterThan(100);
    assertThat(ktons(spectrum(vcf, "--samples", sheet, "--build", "GRCh37"))).isEqualTo(theirs);
    assertThat(ktons(spectrum(out + ".pgen"))).isEqualTo(theirs);
  }
}
