package dev.rvplan.formats;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a record begins in the middle of a BCF file. Nothing marks that, but the bytes of a
 * record must name one of the header's contigs and its number of samples, and their typed values
 * must add up to their stated length, which other bytes all but never do.
 */
final class BcfStarts {
  private static final int LENGTHS = 8;
  private static final int FIXED = LENGTHS + 24;
  private static final int CHAR = 7;

  /** A record is judged on no more than so many of its bytes. */
  private static final int JUDGED = 1 << 12;

  private final VcfHeader header;

  BcfStarts(VcfHeader header) {
    this.header = header;
  }

  /** The part of a slice from its first record on; null if no record begins in it. */
  @Nullable Slice locate(String path, Compression compression, Slice slice) throws IOException {
    byte[] bytes = new byte[2 * Chunks.SIZE + JUDGED];
    List<long[]> held = new ArrayList<>();
    try (Chunks chunks = compression.open(path, slice.from())) {
      int filled = 0;
      for (int count = 0; ; ) {
        while (count >= 0 && (held.isEmpty() || filled - held.get(0)[1] < JUDGED)) {
          count = chunks.next(bytes, filled);
          if (count > 0) {
            held.add(new long[] {chunks.offset(), count});
            filled += count;
          }
        }
        if (held.isEmpty() || held.get(0)[0] >= slice.to()) {
          return null;
        }
        long[] chunk = held.remove(0);
        int length = (int) chunk[1];
        for (int at = 0; at < length; at++) {
          if (isRecord(bytes, at, Math.min(filled, at + JUDGED))) {
            return new Slice(chunk[0], slice.to(), at, false);
          }
        }
        filled -= length;
        System.arraycopy(bytes, length, bytes, 0, filled);
      }
    }
  }

  /**
   * Whether the next reader will find the record that is next in a stream, and so not pass over
   * damage.
   */
  boolean isNext(InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(JUDGED);
    return isRecord(bytes, 0, bytes.length);
  }

  private boolean isRecord(byte[] bytes, int start, int end) {
    if (end - start < FIXED
        || (Bytes.int32(bytes, start + 28) & 0xFFFFFF) != header.samples().size()) {
      return false;
    }
    int shared = Bytes.int32(bytes, start);
    int individual = Bytes.int32(bytes, start + 4);
    int alleles = Bytes.uint16(bytes, start + 26);
    if (shared <= FIXED - LENGTHS
        || individual < 0
        || (individual == 0) != (bytes[start + 31] == 0)
        || alleles == 0
        || (long) shared + individual > VcfFile.longestRecord(header.samples().size())
        || Bytes.int32(bytes, start + 12) < -1
        || !header.contigs().containsKey(Bytes.int32(bytes, start + LENGTHS))) {
      return false;
    }
    long at = (long) start + FIXED;
    long last = (long) start + LENGTHS + shared;
    // The IDs, each allele, the filters, and each INFO key and value.
    int values = 2 + alleles + 2 * Bytes.uint16(bytes, start + 24);
    for (int value = 0; value < values; value++) {
      if (at >= last || at >= end || (bytes[(int) at] >> 4 == -1 && at + 6 > end)) {
        return at < last && last > end;
      }
      int type = bytes[(int) at] & 0xF;
      long length = bytes[(int) at++] >> 4 & 0xF;
      if (length == 15) {
        int width = BcfRecord.width(bytes[(int) at++] & 0xF);
        length = Bytes.unsigned(bytes, (int) at, width);
        at += width;
      }
      if (type > CHAR
          || type == 4
          || type == 6
          || (value <= alleles && type != CHAR && (value > 0 || type != 0))) {
        return false;
      }
      at += length * BcfRecord.width(type);
    }
    return at == last;
  }
}
