package dev.rvplan.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rvplan.pilot.Pilot;
import dev.rvplan.regions.Mask;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Shell;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GroupFileTest {
  @TempDir Path folder;

  /** Variants with 1, 2, 3 and 4 copies. */
  private Path pilot() throws IOException {
    return Vcf.of(3)
        .record("chr1 100 A G,T PASS . GT 0/1 2/2 0/0")
        .record("chr1 200 ACT A PASS . GT 0/1 0/1 0/1")
        .id("rs7;other")
        .record("chr1 900 A AGG PASS . GT 1/1 1/1 0/0")
        .id("rs9")
        .write(folder.resolve("a.vcf"));
  }

  private String file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace('~', '\n')).toString();
  }

  private Pilot count(String within, Mask mask, String regions) throws IOException {
    return Pilots.count(Pilots.withRegions(pilot(), Pilots.masked(within, mask), regions));
  }

  private Pilot count(String text) throws IOException {
    return count("", Mask.NONE, file("groups.txt", text));
  }

  private static List<String> regions(Pilot pilot) {
    return pilot.regions().stream().map(each -> each.name() + " " + each.variants()).toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "A 1 100 1:100:A:G,1:200:D:2~B 1 900 1:900:I:2",
        "A\t1\t100\t1:100:A:G,rs7~B\t1\t900\trs9",
        "B 1 900 rs9~A 1 100 other,chr1_100_A_G_b38",
        "1:100:A:G A lof~rs7\tA\tmissense~1-900-A-AGG B lof",
        "variant gene domain category~1:100:A:G A d1 lof~rs7 A d2 lof~rs9 B d1 lof",
        "A var 1:100:A:G rs7~A anno lof lof~A weight 1 2~B\tvar\tchr1:900:A:AGG~B\tanno\tlof",
        "A\t1:100_A/G\t1:200_ACT/A_rs7~B\t1:900_A/AGG",
        "A 1:100:A:G,1:150-200~B 1:900-900"
      })
  void everyToolsGroupFileNamesTheSameVariants(String text) throws IOException {
    Pilot pilot = count(text);
    assertThat(regions(pilot)).containsExactlyInAnyOrder("A 2", "B 1");
    assertThat(Pilots.ktons(pilot)).containsOnlyKeys(1, 3, 4);
    assertThat(pilot.warnings()).isEmpty();
  }

  @Test
  void aRegenieMaskTakesEachVariantInTheGeneWhereItHasTheCategory() throws IOException {
    String sets = file("sets", "A 1 1 1:100:A:G,1:100:A:T,rs7~B 1 1 1:100:A:G,rs7,rs9");
    String annotations =
        file(
            "annotations",
            "1:100:A:G A LoF~1:100:A:G B synonymous~1:100:A:T A missense(5/5)~rs7 B LoF~rs7 A"
                + " synonymous");
    String masks = file("masks", "M1 LoF~M2 LoF,missense(5/5),splice");
    assertThat(regions(count("", new Mask("M1", masks), annotations)))
        .containsExactly("A 1", "B 1");
    Pilot wider = count(annotations, new Mask("M2", masks), sets);
    assertThat(regions(wider)).containsExactly("A 2", "B 1");
    assertThat(wider.warnings().toString()).contains("rule-unused", "'splice'");
    assertThat(regions(count("", new Mask("missense(5/5)", ""), annotations)))
        .containsExactly("A 1");
    assertThatThrownBy(() -> count("", new Mask("M3", masks), annotations))
        .hasMessageContainingAll("masks", "no mask 'M3'", "'M1', 'M2'");
    assertThatThrownBy(() -> count("", new Mask("lof", ""), annotations))
        .hasMessageContainingAll("annotations", "'lof'", "'LoF'");
    assertThatThrownBy(() -> count("", new Mask("LoF", ""), sets))
        .hasMessageContaining("no categories");
    assertThatThrownBy(() -> count(masks, Mask.NONE, "")).hasMessageContaining("--mask-file");
  }

  @Test
  void anIndexDoesNotHideVariantsThatAreNamedById() throws IOException {
    Shell.assumeInstalled("bcftools");
    Path bcf = folder.resolve("a.bcf");
    Shell.run("bcftools", "view", "-Ob", "-o", bcf, pilot()).ok();
    Shell.run("bcftools", "index", bcf).ok();
    Pilot pilot =
        Pilots.count(Pilots.withRules(bcf, Pilots.masked(file("ids", "rs9~rs7"), Mask.NONE)));
    assertThat(Pilots.ktons(pilot)).containsOnlyKeys(3, 4);
  }

  @Test
  void aBimsSwappedAllelesAreFoundByTheirId() throws IOException {
    file("p.fam", "f a 0 0 1 -9~f b 0 0 1 -9~");
    file("p.bim", "1 1:5:A:G 0 5 A G~1 . 0 6 A G~");
    Path bed = Files.write(folder.resolve("p.bed"), new byte[] {0x6c, 0x1b, 1, 0b1000, 0b1110});
    String sets = file("sets", "A 1 5 1:5:A:G,1:6:A:G");
    assertThat(Pilots.ktons(Pilots.count(Pilots.withRules(bed, Pilots.masked(sets, Mask.NONE)))))
        .containsOnlyKeys(3);
  }

  @Test
  void whatThePilotCannotHaveIsNamed() throws IOException {
    assertThat(count("1 0 150 A~l 150 250 B~1 800 950 C").warnings().toString())
        .contains("regions-unmatched", "line 2", "'L'");
    assertThat(count("A 1 1 1:100:A:G,1:2OO:ACT:A").warnings().toString())
        .contains("regions-unmatched", "'1:2OO:ACT:A'");
    assertThat(
            count("", new Mask("lof", ""), file("g", "rs7 A lof~rs9 A LoF")).warnings().toString())
        .contains("regions-left-out", "'LoF'");
    assertThatThrownBy(() -> count("A var rs1 rs2~A anno lof lof"))
        .hasMessageContainingAll("groups.txt", "by ID", "'rs1'");
  }

  @Test
  void emptyRegionsAreSuspectOnlyWhereTheirSizeDoesNotExplainThem() throws IOException {
    Vcf vcf = Vcf.of(2);
    IntStream.range(0, 100).forEach(i -> vcf.snv(1000 * (i / 10) + 10 * (i % 10) + 1, "0/1 0/0"));
    Path file = vcf.write(folder.resolve("b.vcf"));
    Function<IntFunction<String>, List<String>> codes =
        line -> {
          try {
            String bed =
                file(
                    "r.bed",
                    IntStream.range(0, 10).mapToObj(line).collect(Collectors.joining("~")));
            return Pilots.codes(
                Pilots.count(Pilots.withRules(file, Pilots.masked(bed, Mask.NONE))).warnings());
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    assertThat(codes.apply(i -> "1 " + 1000 * i + " " + (1000 * i + 100))).isEmpty();
    assertThat(codes.apply(i -> "1 " + (1000 * i + i) + " " + (1000 * i + i + 2))).isEmpty();
    assertThat(codes.apply(i -> "1 " + 1100 * i + " " + (1100 * i + 100)))
        .containsExactly("genome-build");
  }
}
