package dev.rvplan.regions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rvplan.common.BadInputException;
import dev.rvplan.io.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegionsTest {
  @TempDir Path folder;

  private Regions read(String text) throws IOException {
    return RegionFile.read(Files.writeString(folder.resolve("genes.txt"), text).toString());
  }

  private static List<String> at(Regions regions, long position) {
    return regions.at("1", new Alleles(position, "A", "C"), () -> ".");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "track name=x\nchr1\t9\t20\tONE\nchr1\t14\t30\tONE\n1\t24\t40\tTWO\n",
        "Genes of the panel\n1 9 30 ONE 0 + 9 30 0 2 11,10, 0,11,\n1 24 40 TWO\n1 9 9 NO\n",
        "ONE\t1:10-20,1:15-30\nTWO\tchr1:25-40,X:1-9\n",
        "ONE\tNM_1\tchr1\t+\t9\t30\t9\t30\t2\t9,28,\t12,30,\n"
            + "TWO NM_2 chr1 - 24 40 24 40 1 24, 40,\n",
        "Chrom,Start,End,Gene\r\n1,9,30,ONE\r\n1,24,40,TWO",
        "#!genome\n"
            + "1\th\tgene\t1\t99\t.\t+\t.\tgene_id \"g1\"; gene_name \"ONE\";\n"
            + "1\th\texon\t10\t30\t.\t+\t.\tgene_id \"g1\"; gene_name \"ONE\";\n"
            + "1\th\tgene\t25\t40\t.\t+\t.\tgene_id \"TWO\";\n",
        "##gff-version 3\n"
            + "chr1\th\texon\t10\t30\t.\t+\t.\tParent=t1\n"
            + "chr1\th\tmRNA\t1\t99\t.\t+\t.\tID=t1;Parent=g1;Name=ONE-201\n"
            + "chr1\th\tgene\t1\t99\t.\t+\t.\tID=g1;Name=O%4EE\n"
            + "chr1\th\tgene\t25\t40\t.\t+\t.\tID=TWO\n"
            + "##FASTA\n"
            + "ACGT\n"
      })
  void formatsAgreeOnCoordinatesAndOverlaps(String text) throws IOException {
    Regions regions = read(text);
    assertThat(regions.extents()).isEqualTo(Map.of("ONE", 21L, "TWO", 16L));
    assertThat(Stream.of(9, 10, 25, 31, 41).map(position -> at(regions, position)))
        .containsExactly(
            List.of(), List.of("ONE"), List.of("ONE", "TWO"), List.of("TWO"), List.of());
  }

  @Test
  void anExonBelongsToTheGenesOfAllItsParents() throws IOException {
    Regions regions =
        read(
            Stream.of(
                    "1 . gene 1 99 . + . ID=g1;Name=SAME",
                    "1 . gene 1 99 . + . ID=g2;Name=SAME",
                    "1 . gene 1 99 . + . ID=g3;Name=OWN",
                    "chr1_KI270762v1_alt . gene 1 99 . + . ID=g4;Name=OWN",
                    "1 . mRNA 1 99 . + . ID=t1;Parent=g1",
                    "1 . mRNA 1 99 . + . ID=t2;Parent=g2,g3",
                    "1 . exon 1 10 . + . Parent=t1,t2",
                    "1 . exon 21 25 . + . Parent=t2")
                .map(line -> line.replace(' ', '\t'))
                .collect(Collectors.joining("\n")));
    assertThat(regions.extents()).isEqualTo(Map.of("g1", 10L, "g2", 15L, "OWN", 15L));
  }

  @Test
  void aSetListHoldsOnlyItsOwnAlleles() throws IOException {
    Regions regions = read("ONE chr1 10 1:10:A:C,1:20:A:G\nTWO 1 10 chr1:9:GA:GC\n");
    assertThat(at(regions, 10)).containsExactly("ONE", "TWO");
    assertThat(at(regions, 20)).isEmpty();
  }

  @Property(tries = 50, seed = "1")
  void lookUpsAgreeWithAPlainSearch(@ForAll long seed) {
    Random random = new Random(seed);
    List<Stretch> stretches =
        IntStream.range(0, 60)
            .mapToObj(
                i -> {
                  int first = 1 + random.nextInt(500);
                  return new Stretch(
                      "g" + random.nextInt(25),
                      "1",
                      first,
                      first + random.nextInt(i % 10 == 0 ? 400 : 20),
                      "");
                })
            .toList();
    Listing listing = new Listing("genes.txt", Set.of());
    stretches.forEach(stretch -> listing.add(new Row("genes.txt", 1, ' ', List.of()), stretch));
    Regions regions = listing.build(null, false, List.of());
    IntStream.range(0, 900)
        .forEach(
            position ->
                assertThat(at(regions, position).stream().sorted().toList())
                    .isEqualTo(
                        stretches.stream()
                            .filter(each -> each.first() <= position && position <= each.last())
                            .map(Stretch::region)
                            .distinct()
                            .sorted()
                            .toList()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 5 9 A/1 9 5 B|line 2: the end, 5",
        "1 5 9 A/1 x 12 B|line 2: the start is 'x'",
        "1 5 nine A|line 1: this is not a region",
        "A 1 5 1:5:A:C/B 1 5|line 2: a line of a set list",
        "1\t5\t9\tA/\t5\t9\tB|line 2: the contig is missing",
        "1 5 9 A/#REF! 5 9 B|line 2: the row starts with '#REF!'",
        "1 0 90 A 0 + 0 90 0 2 10,10, 0,85,|line 1: a block's size",
        "1 0 90 A 0 + 0 90 0 3 10,10, 0,80,|line 1: the feature has 3 blocks",
        "A var 1:5:A:C 1:6:A:C/A anno lof|line 2: 'A' has 1 annotations for 2 variants",
        "1:5:A:C A lof/1:6:A:C A|line 2: every line of an annotation file",
        "A 1:9-5|line 1: the range '1:9-5'",
        "X 5 9 A|only autosomes",
        "# nothing|lists no regions"
      })
  void aMalformedFileIsRefusedAtItsLine(String text, String message) {
    assertThatThrownBy(() -> read(text.replace('/', '\n')))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("genes.txt", message);
  }

  @Test
  void aSpreadsheetsTotalIsNoRegion(@TempDir Path own) throws IOException {
    Path file =
        Files.writeString(own.resolve("sums.bed"), "1\t0\t50\tA\n1\t90\t100\tB\nTotal\t90\t150\n");
    assertThat(RegionFile.read(file.toString()).extents()).containsOnlyKeys("A", "B");
  }

  @Test
  void theNumberOfAutosomesHoldsForRomanNumeralsToo() {
    List<String> contigs = List.of("chrI", "chrIX", "chrX", "chrXI");
    assertThat(contigs)
        .extracting(name -> ChromosomeSet.of(contigs, 0).kindOf(Contigs.canonical(name)).counts())
        .containsOnly(true);
    assertThat(contigs)
        .extracting(name -> ChromosomeSet.of(contigs, 9).kindOf(Contigs.canonical(name)).counts())
        .containsExactly(true, true, false, false);
  }
}
