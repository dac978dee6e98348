package dev.rvplan.measure;

import dev.rvplan.common.Computed;
import dev.rvplan.numerics.Variates;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Made-up exomes of biobank width, as PLINK 2 filesets with a group file of genes and consequences.
 */
final class WideFiles {
  private static final int BLOCK = 1 << 16;
  private static final int GENE = 50;

  private WideFiles() {}

  /**
   * The prefix of a fileset in which a variant's carriers follow a power law, up to a tenth of the
   * people.
   */
  static Path fileset(int people, int sites) throws IOException {
    Path prefix = Files.createDirectories(Race.WORK).resolve("wide-" + people + "-" + sites);
    if (Files.exists(Path.of(prefix + ".groups"))) {
      return prefix;
    }
    writeGenotypes(prefix + ".pgen", people, sites);
    write(
        prefix + ".psam",
        "#IID\tPHENO1",
        people,
        person -> "p" + (1_000_000 + person) + "\t" + (person % 20 == 0 ? 2 : 1));
    IntFunction<String> locus =
        site ->
            (1 + site / GENE * 22L * GENE / sites)
                + ":"
                + (1 + site / GENE * 60_000L + 40 * (site % GENE));
    write(
        prefix + ".pvar",
        "#CHROM\tPOS\tID\tREF\tALT",
        sites,
        site -> locus.apply(site).replace(':', '\t') + "\t.\tA\tC");
    write(
        prefix + ".groups",
        "# variant gene category",
        sites,
        site ->
            locus.apply(site) + ":A:C G" + site / GENE + (site % 10 == 0 ? " lof" : " missense"));
    return prefix;
  }

  private static void write(String path, String header, int lines, IntFunction<String> line)
      throws IOException {
    Files.write(
        Path.of(path),
        new Computed<>(lines + 1, index -> index == 0 ? header : line.apply(index - 1)));
  }

  private static void writeGenotypes(String path, int people, int sites) throws IOException {
    int blocks = (sites + BLOCK - 1) / BLOCK;
    ByteBuffer header =
        ByteBuffer.allocate(12 + 8 * blocks + 4 * sites).order(ByteOrder.LITTLE_ENDIAN);
    header
        .put(new byte[] {0x6c, 0x1b, 0x10})
        .putInt(sites)
        .putInt(people)
        .put((byte) 0x46)
        .position(12 + 8 * blocks);
    Variates random = new Variates(1, 0);
    try (RandomAccessFile out = new RandomAccessFile(path, "rw")) {
      out.seek(header.capacity());
      for (int block = 0; block < blocks; block++) {
        int count = Math.min(BLOCK, sites - block * BLOCK);
        header.putLong(12 + 8 * block, out.getFilePointer());
        IntStream.range(0, count).forEach(any -> header.put((byte) 4));
        ByteArrayOutputStream records = new ByteArrayOutputStream();
        for (int site = 0; site < count; site++) {
          int before = records.size();
          writeCarriers(
              random.subset(people, (int) Math.min(people / 10, Math.pow(random.uniform(), -2))),
              people,
              records);
          header
              .putShort((short) (records.size() - before))
              .put((byte) (records.size() - before >> 16));
        }
        out.write(records.toByteArray());
      }
      out.seek(0);
      out.write(header.array());
    }
  }

  /** A difflist of heterozygotes. */
  private static void writeCarriers(int[] carriers, int people, ByteArrayOutputStream out) {
    varint(carriers.length, out);
    ByteArrayOutputStream steps = new ByteArrayOutputStream();
    ByteArrayOutputStream sizes = new ByteArrayOutputStream();
    for (int first = 0; first < carriers.length; first += 64) {
      for (int shift = 0; people >> shift > 0; shift += 8) {
        out.write(carriers[first] >> shift);
      }
      int before = steps.size();
      IntStream.range(first + 1, Math.min(carriers.length, first + 64))
          .forEach(i -> varint(carriers[i] - carriers[i - 1], steps));
      sizes.write(steps.size() - before - 63);
    }
    out.write(sizes.toByteArray(), 0, sizes.size() - 1);
    for (int left = carriers.length; left > 0; left -= 4) {
      out.write(0x55 >> 2 * Math.max(0, 4 - left));
    }
    out.writeBytes(steps.toByteArray());
  }

  private static void varint(int value, ByteArrayOutputStream out) {
    int rest = value;
    for (; rest > 127; rest >>= 7) {
      out.write(rest | 128);
    }
    out.write(rest);
  }
}
