package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;
import java.io.IOException;
import java.util.function.Consumer;

/** A VCF, version 4.0 to 4.5, with or without genotypes. */
final class VcfFile extends HtsFile {
  /** A line may be this long, plus {@link #SAMPLE_ALLOWANCE} for each sample. */
  static final int LINE_ALLOWANCE = 16 << 20;

  private static final int SAMPLE_ALLOWANCE = 1 << 10;

  /**
   * The most bytes in a record of so many samples. Each thread holds one, and another while its
   * buffer grows.
   */
  static int longestRecord(int samples) {
    return (int)
        Math.min(
            Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 6),
            LINE_ALLOWANCE + (long) SAMPLE_ALLOWANCE * samples);
  }

  VcfFile(String path, Compression compression) throws IOException {
    super(path, compression, VcfHeader.read(path, () -> compression.stream(path)), true);
  }

  @Override
  public void scan(Slice slice, CallFloor floor, Consumer<VariantRecord> records)
      throws IOException {

    VcfRecord record = null;
    try (LineReader lines =
        new LineReader(path, compression, slice, longestRecord(samples().size()))) {
      record = new VcfRecord(path, lines, samples(), floor);
      // A line that is as regular as the last one needs no search for its end.
      while (lines.advance(record.isRegular() ? 4 * samples().size() : 0)) {
        if (record.isRegular() && record.parseIfRegular()) {
          records.accept(record);
          continue;
        }
        byte first = lines.buffer()[lines.start()];
        if (first == '#' || first == (byte) 0xEF) {
          checkHeaderLine(lines);
        } else if (lines.end() > lines.start()) {
          record.parse();
          records.accept(record);
        }
      }
    } catch (DamagedData e) {
      throw e.at(
          record == null || record.contig().isEmpty()
              ? ""
              : ", after the record at " + record.contig() + ":" + record.position());
    }
  }

  /** Files joined with cat repeat their headers, which is harmless only if the columns agree. */
  private void checkHeaderLine(LineReader lines) {
    byte[] bytes = lines.buffer();
    int start = lines.start() + (Bytes.int32(bytes, lines.start()) << 8 == 0xBFBBEF00 ? 3 : 0);
    String line = Bytes.text(bytes, start, Math.min(lines.end(), start + 6));
    if (!line.startsWith("#")
        || (line.equals("#CHROM")
            && VcfHeader.sum(bytes, start, lines.end()) != header.columnSum())) {
      throw BadInputException.at(
          path + lines.place(),
          "this is neither a record nor the file's own header; give joined files separately");
    }
  }
}
