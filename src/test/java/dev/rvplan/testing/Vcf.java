package dev.rvplan.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rvplan.formats.BgzfOutput;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/**
 * Builds small VCFs. Records are written with spaces, as "contig position ref alt filter info
 * format samples".
 */
public final class Vcf {
  private final List<String> samples;
  private final List<String> meta =
      new ArrayList<>(
          List.of(
              "##fileformat=VCFv4.2",
              "##FILTER=<ID=q10,Description=\"Low\">",
              "##FORMAT=<ID=GT,Number=1,Type=String,Description=\"Genotype\">",
              "##FORMAT=<ID=DP,Number=1,Type=Integer,Description=\"Depth\">",
              "##FORMAT=<ID=GQ,Number=1,Type=Integer,Description=\"Quality\">",
              "##FORMAT=<ID=AD,Number=.,Type=Integer,Description=\"Reads\">"));
  private final List<String> records = new ArrayList<>();

  public Vcf(List<String> samples) {
    this.samples = samples;
  }

  /** Samples named s1, s2 and so on. */
  public static Vcf of(int samples) {
    return new Vcf(IntStream.rangeClosed(1, samples).mapToObj(i -> "s" + i).toList());
  }

  /**
   * A random file, with or without several ALT alleles, missing and haploid calls, and further
   * fields.
   */
  public static Vcf random(long seed, int samples, int records, boolean awkward) {
    Random random = new Random(seed);
    Vcf vcf = of(samples);
    for (int index = 0; index < records; index++) {
      int alternates = awkward && random.nextInt(5) == 0 ? 2 + random.nextInt(11) : 1;
      boolean fields = awkward && random.nextInt(3) == 0;
      boolean odd = awkward && random.nextInt(4) == 0;
      double frequency = Math.pow(random.nextDouble(), 5);
      String separator = random.nextBoolean() ? "/" : "|";
      Supplier<String> allele =
          () ->
              odd && random.nextInt(10) == 0
                  ? "."
                  : random.nextDouble() < frequency
                      ? String.valueOf(1 + random.nextInt(alternates))
                      : "0";
      String calls =
          IntStream.range(0, samples)
              .mapToObj(
                  i ->
                      (random.nextInt(50) == 0
                              ? "./."
                              : allele.get()
                                  + (odd && i > 0 && random.nextInt(20) == 0
                                      ? ""
                                      : separator + allele.get()))
                          + (fields && (i == 0 || random.nextInt(9) > 0)
                              ? ":" + random.nextInt(30) + ",4:" + (1 + random.nextInt(60))
                              : ""))
              .collect(Collectors.joining(" "));
      vcf.record(
          (1 + 3 * index / records)
              + " "
              + (1000 + 700 * index)
              + " A "
              + IntStream.range(0, alternates)
                  .mapToObj(i -> "C" + "G".repeat(i))
                  .collect(Collectors.joining(","))
              + (awkward && random.nextInt(15) == 0 ? " q10" : " PASS")
              + " . "
              + (fields ? "GT:AD:DP " : "GT ")
              + calls);
    }
    return vcf;
  }

  public Vcf info(String key, String number, String type, String description) {
    meta.add(
        "##INFO=<ID="
            + key
            + ",Number="
            + number
            + ",Type="
            + type
            + ",Description=\""
            + description
            + "\">");
    return this;
  }

  public Vcf record(String fields) {
    String[] parts = fields.split(" ", 5);
    records.add(
        String.join(
            "\t", parts[0], parts[1], ".", parts[2], parts[3], ".", parts[4].replace(' ', '\t')));
    return this;
  }

  /** Gives the last record an ID. */
  public Vcf id(String id) {
    int last = records.size() - 1;
    records.set(last, records.get(last).replaceFirst("\t\\.\t", "\t" + id + "\t"));
    return this;
  }

  public Vcf meta(String line) {
    meta.add(line);
    return this;
  }

  /** A plain SNV on contig 1. */
  public Vcf snv(int position, String genotypes) {
    return record("1 " + position + " A C PASS . GT " + genotypes);
  }

  public List<String> records() {
    return records;
  }

  public String text() {
    Stream<String> contigs =
        records.stream()
            .map(record -> "##contig=<ID=" + record.substring(0, record.indexOf('\t')) + ">")
            .distinct();
    String columns =
        "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO"
            + (samples.isEmpty() ? "" : "\tFORMAT\t" + String.join("\t", samples));
    return Stream.of(meta.stream(), contigs, Stream.of(columns), records.stream())
        .flatMap(lines -> lines)
        .collect(Collectors.joining("\n", "", "\n"));
  }

  public Path write(Path file) throws IOException {
    return Files.writeString(file, text());
  }

  /** As BGZF, in blocks of so many bytes of text. */
  public Path writeBgzf(Path file, int blockBytes) throws IOException {
    byte[] bytes = text().getBytes(UTF_8);
    try (OutputStream raw = Files.newOutputStream(file);
        BgzfOutput out = new BgzfOutput(raw)) {
      for (int at = 0; at < bytes.length; at += blockBytes) {
        out.write(bytes, at, Math.min(blockBytes, bytes.length - at));
        out.flush();
      }
    }
    return file;
  }

  /** As plain gzip, in members of so many bytes of text. */
  public Path writeGzip(Path file, int memberBytes) throws IOException {
    byte[] bytes = text().getBytes(UTF_8);
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (int at = 0; at < bytes.length; at += memberBytes) {
      try (GZIPOutputStream member = new GZIPOutputStream(all)) {
        member.write(bytes, at, Math.min(memberBytes, bytes.length - at));
      }
    }
    return Files.write(file, all.toByteArray());
  }
}
