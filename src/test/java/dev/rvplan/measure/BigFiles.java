package dev.rvplan.measure;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rvplan.formats.Formats;
import dev.rvplan.io.TextFile;
import dev.rvplan.testing.Shared;
import dev.rvplan.testing.Shell;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Large VCFs, made by repeating the real regions on contigs of their own. */
final class BigFiles {
  /** The records of one tile, and the bases between them. */
  static final int RECORDS = 17_010;

  static final int SPACING = 30;

  private BigFiles() {}

  private interface Maker {
    void make(Path file) throws IOException;
  }

  private static Path kept(String name, Maker maker) throws IOException {
    Path file = Files.createDirectories(Race.WORK).resolve(name);
    if (!Files.exists(file)) {
      maker.make(Race.WORK.resolve("making"));
      Files.move(Race.WORK.resolve("making"), file);
    }
    return file;
  }

  static Path tiles(int copies) throws IOException {
    return kept(
        "tiles-" + copies + ".vcf.gz",
        file ->
            Shell.run(
                    Shared.ROOT.resolve("tools/tile-vcf"),
                    Shared.data("1kg-regions.vcf.bgz"),
                    copies,
                    file)
                .ok());
  }

  /** The same genotypes with the fields that GATK writes, at about 30x. */
  static Path withFields(int copies) throws IOException {
    Random random = new Random(1);
    String[][] tails = new String[2][4096];
    for (int i = 0; i < 4096; i++) {
      int depth = 15 + random.nextInt(30);
      tails[0][i] =
          ":"
              + depth
              + ",0:"
              + depth
              + ":"
              + Math.min(99, 3 * depth)
              + ":0,"
              + 3 * depth
              + ","
              + (35 * depth + random.nextInt(40));
      tails[1][i] =
          ":"
              + depth / 2
              + ","
              + (depth - depth / 2)
              + ":"
              + depth
              + ":99:"
              + (300 + random.nextInt(300))
              + ",0,"
              + (300 + random.nextInt(300));
    }
    return kept(
        "fields-" + copies + ".vcf.gz",
        file ->
            rewrite(
                file,
                copies,
                1,
                "GT:AD:DP:GQ:PL",
                call ->
                    call.replace('|', '/')
                        + tails[call.equals("0|0") ? 0 : 1][random.nextInt(4096)]));
  }

  /** Every person forty times over: 100,160 samples. */
  static Path wide() throws IOException {
    return kept("wide.vcf.gz", file -> rewrite(file, 1, 40, "GT", call -> call));
  }

  private static void rewrite(
      Path file, int copies, int clones, String format, UnaryOperator<String> call)
      throws IOException {
    Process bgzip = Shell.builder("bgzip", "-@2", "-l3").redirectOutput(file.toFile()).start();
    try (PrintStream out =
        new PrintStream(
            new BufferedOutputStream(bgzip.getOutputStream(), 1 << 20), false, ISO_8859_1)) {
      for (int tile = 1; tile <= copies; tile++) {
        int contig = tile;
        int[] record = {0};
        TextFile.forEachLine(
            Shared.data("1kg-regions.vcf.bgz").toString(),
            (line, number) -> {
              String[] cells = line.split("\t");
              if (line.startsWith("#CHROM") && contig == 1) {
                out.print("##fileformat=VCFv4.2\n" + String.join("\t", Arrays.copyOf(cells, 9)));
                IntStream.range(0, clones)
                    .forEach(
                        clone ->
                            Arrays.stream(cells)
                                .skip(9)
                                .forEach(name -> out.print("\t" + name + "_" + clone)));
                out.print('\n');
              } else if (!line.startsWith("#") && !line.isEmpty()) {
                String calls =
                    Arrays.stream(cells)
                        .skip(9)
                        .map(call)
                        .collect(Collectors.joining("\t", "\t", ""));
                out.writeBytes(
                    ("tile"
                            + contig
                            + "\t"
                            + SPACING * ++record[0]
                            + "\t.\t"
                            + cells[3]
                            + "\t"
                            + cells[4]
                            + "\t.\tPASS\t.\t"
                            + format
                            + calls.repeat(clones)
                            + "\n")
                        .getBytes(ISO_8859_1));
              }
            });
      }
    }
    assertThat(bgzip.onExit().join().exitValue()).isZero();
  }

  /** A file with the same records and other people, made without compressing the records again. */
  static Path renamed(Path original, String prefix) throws IOException {
    return kept(
        prefix + ".vcf.gz",
        file -> {
          Path names =
              Files.write(
                  Race.WORK.resolve("names.txt"),
                  Formats.open(original.toString()).orElseThrow().samples().stream()
                      .map(name -> prefix + name)
                      .toList());
          Shell.run("bcftools", "reheader", "-s", names, "-o", file, original).ok();
        });
  }

  /** A sheet that deals a file's samples to cases and controls in turn. */
  static Path interleaved(Path vcf) throws IOException {
    List<String> samples = Formats.open(vcf.toString()).orElseThrow().samples();
    return Race.write(
        vcf.getFileName() + ".tsv",
        IntStream.range(0, samples.size())
            .mapToObj(i -> samples.get(i) + "\t" + (1 + i % 2) + "\n")
            .collect(Collectors.joining("", "#IID\tPHENO1\n", "")));
  }
}
