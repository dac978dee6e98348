package dev.rvplan.formats;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;

/** A BCF file, version 2.1 or 2.2. A record belongs to the chunk that holds its first byte. */
final class BcfFile extends HtsFile {
  private static final int MAGIC = 5;
  private static final int FIXED_FIELDS = 24;

  BcfFile(String path, Compression compression) throws IOException {
    super(
        path,
        compression,
        VcfHeader.read(
            path,
            () -> {
              InputStream in = compression.stream(path);
              in.readNBytes(MAGIC + 4);
              return in;
            }),
        false);
  }

  @Override
  public void scan(Slice part, CallFloor floor, Consumer<VariantRecord> records)
      throws IOException {
    try {
      Slice slice =
          part.firstRecord() >= 0 ? part : new BcfStarts(header).locate(path, compression, part);
      if (slice != null) {
        read(slice, floor, records);
      }
    } catch (DamagedData e) {
      throw e.at("");
    }
  }

  private void read(Slice slice, CallFloor floor, Consumer<VariantRecord> records)
      throws IOException {
    BcfRecord record = new BcfRecord(path, header, floor);
    try (ChunkStream in = new ChunkStream(compression.open(path, slice.from()))) {
      if (slice.from() == 0 && slice.firstRecord() == 0) {
        in.skipNBytes(MAGIC);
        in.skipNBytes(Integer.toUnsignedLong(Bytes.int32(fill(in, new byte[4], 4), 0)));
      } else {
        in.skipNBytes(slice.firstRecord());
      }
      long longest = VcfFile.longestRecord(samples().size());
      byte[] buffer = new byte[Chunks.SIZE];
      while (in.hasMore() && in.offset() < slice.to()) {
        int shared = Bytes.int32(fill(in, buffer, 8), 0);
        int individual = Bytes.int32(buffer, 4);
        if (shared < FIXED_FIELDS || individual < 0 || (long) shared + individual > longest) {
          throw new DamagedData(
              path,
              "a record's length is impossible, or past the limit of " + (longest >> 20) + " MiB");
        }
        buffer = fill(in, buffer, shared + individual);
        record.parse(
            ByteBuffer.wrap(buffer, 0, shared + individual).order(ByteOrder.LITTLE_ENDIAN), shared);
        records.accept(record);
      }
      if (in.hasMore() && !new BcfStarts(header).isNext(in)) {
        throw new DamagedData(path, "a record's fields do not fit its length");
      }
    } catch (EOFException e) {
      throw new DamagedData(path, "the file ends inside a record").at(record.lastPlace());
    } catch (DamagedData e) {
      throw e.at(record.lastPlace());
    }
  }

  /** Grows the buffer only as bytes arrive, so that a corrupt length cannot exhaust the heap. */
  private static byte[] fill(InputStream in, byte[] buffer, int length) throws IOException {
    byte[] filled = length <= buffer.length ? buffer : in.readNBytes(length);
    if (filled.length < length
        || (length <= buffer.length && in.readNBytes(buffer, 0, length) < length)) {
      throw new EOFException();
    }
    return filled;
  }
}
