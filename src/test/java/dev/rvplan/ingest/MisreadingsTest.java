package dev.rvplan.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rvplan.formats.CallFloor;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.regions.Mask;
import dev.rvplan.testing.Exomes;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that once gave a wrong count without a word. */
class MisreadingsTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource({
    "GRCh38#0#chr1 GRCh38#0#chrX GRCh38#0#chrM, 1",
    "chr1 KN707606.1 JTFH01000001.1, 1",
    "1 JH584299.1 GL456210.1 MU069434.1, 1",
    "Chr1 Chr2 Pt ChrC mitochondrion_genome, 2",
    "chrIX chrX chrXI chrM, 3",
    "I IV V X, 3"
  })
  void onlyAutosomesCount(String contigs, int autosomes) throws IOException {
    Vcf vcf = Vcf.of(2);
    Arrays.stream(contigs.split(" "))
        .forEach(contig -> vcf.record(contig + " 5 A C PASS . GT 0/1 0/0"));
    assertThat(Pilots.count(vcf.write(folder.resolve("in.vcf"))).spectra().get(0).variants())
        .isEqualTo(autosomes);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sample,is_control/s1,TRUE/s2,FALSE | would swap the arms",
        "s1 s1 2 1 1 1/s2 s2 1 2 2 2 | several traits",
        "s1 s1 2 1/s2 s2 1 2 | several traits"
      })
  void aSheetThatWouldBeMisreadIsRefused(String sheet, String message) throws IOException {
    Path vcf = Vcf.of(2).snv(1, "0/1 0/0").write(folder.resolve("in.vcf"));
    Path path = Files.writeString(folder.resolve("s.txt"), sheet.replace('/', '\n'));
    assertThatThrownBy(() -> Pilots.count(Pilots.withSheet(vcf, path)))
        .hasMessageContaining(message);
  }

  private Pilot within(Path vcf, String regions, List<String> consequences) throws IOException {
    String file = Files.writeString(folder.resolve("within.txt"), regions).toString();
    return Pilots.count(
        Pilots.withRules(
            vcf,
            new CountingRules(
                CallFloor.NONE,
                0,
                false,
                false,
                false,
                file,
                Mask.NONE,
                List.of(),
                consequences,
                0,
                0)));
  }

  @Test
  void withinAGeneOnlyItsOwnConsequenceCounts() throws IOException {
    Path vcf =
        Exomes.sites("A stop_gained 1")
            .record("1 4000 A C PASS AC=2;AN=10000;CSQ=C|stop_gained|B,C|intron_variant|A")
            .write(folder.resolve("in.vcf"));
    assertThat(Pilots.ktons(within(vcf, "1\t0\t9000\tA\n", List.of("stop_gained"))))
        .containsOnlyKeys(1);
    assertThat(Pilots.ktons(within(vcf, "1\t0\t9000\twindow\n", List.of("stop_gained"))))
        .containsOnlyKeys(1, 2);
  }

  @Test
  void anIntervalListCountsFromOneAndSwappedAllelesAreNamed() throws IOException {
    Path vcf = Vcf.of(2).snv(99, "0/1 0/0").snv(100, "0/1 0/1").write(folder.resolve("in.vcf"));
    assertThat(
            Pilots.ktons(
                within(
                    vcf, "@HD\tVN:1.6\n@SQ\tSN:1\tLN:1000\n1\t100\t150\t+\ttarget\n", List.of())))
        .containsOnlyKeys(2);
    assertThat(within(vcf, "G 1:99:A:C 1:100:C:A\n", List.of()).warnings())
        .anyMatch(
            warning ->
                warning.message().contains("other way round")
                    && warning.message().contains("'1:100'"));
  }
}
