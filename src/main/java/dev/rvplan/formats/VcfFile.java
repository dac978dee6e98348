package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;
import java.io.IOException;
import java.util.function.Consumer;

/** A VCF, version 4.0 to 4.5, with or without genotypes. */
final class VcfFile extends HtsFile {
  /** A line may be this long, plus {@link #SAMPLE_ALLOWANCE} for each sample. */
  static final int LINE_ALLOWANCE = 16 << 20;

  private static final int SAMPLE_ALLOWANCE = 1 << 10;

  VcfFile(String path, Compression compression) throws IOException {
    super(path, compression, VcfHeader.read(path, () -> compression.stream(path)), true);
  }

  @Override
  public void scan(Slice slice, CallFloor floor, Consumer<VariantRecord> records)
      throws IOException {
    int longestLine =
        (int) Math.min(1 << 30, LINE_ALLOWANCE + (long) SAMPLE_ALLOWANCE * samples().size());
    VcfRecord record = null;
    try (LineReader lines = new LineReader(path, compression, slice, longestLine)) {
      record = new VcfRecord(path, lines, samples(), floor);
      while (lines.advance()) {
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
    String line = Bytes.text(lines.buffer(), lines.start(), lines.end()).replace("\uFEFF", "");
    if (!line.startsWith("#") || (line.startsWith("#CHROM") && !line.equals(header.columnLine()))) {
      throw BadInputException.at(
          path + lines.place(),
          "this is neither a record nor the file's own header; give joined files separately");
    }
  }
}
