package dev.rvplan.formats;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/** Writes BGZF: gzip members of under 64 KiB that record their own length, then an empty one. */
public final class BgzfOutput extends OutputStream {
  private static final int BLOCK = 0xFF00;
  private static final int HEADER = 18;

  private final OutputStream out;
  private final byte[] pending = new byte[BLOCK];
  private final byte[] block = Arrays.copyOf(BgzfChunks.END_MARKER, Chunks.SIZE);
  private final Deflater deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, true);
  private int size;

  public BgzfOutput(OutputStream out) {
    this.out = out;
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    for (int done = 0; done < length; ) {
      int count = Math.min(length - done, BLOCK - size);
      System.arraycopy(bytes, offset + done, pending, size, count);
      size += count;
      done += count;
      if (size == BLOCK) {
        flush();
      }
    }
  }

  /** Ends the current block. */
  @Override
  public void flush() throws IOException {
    if (size == 0) {
      return;
    }
    deflater.reset();
    deflater.setInput(pending, 0, size);
    deflater.finish();
    int end = HEADER + deflater.deflate(block, HEADER, block.length - HEADER - 8);
    CRC32 checksum = new CRC32();
    checksum.update(pending, 0, size);
    ByteBuffer.wrap(block)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putShort(HEADER - 2, (short) (end + 7))
        .putInt(end, (int) checksum.getValue())
        .putInt(end + 4, size);
    out.write(block, 0, end + 8);
    size = 0;
  }

  /** Writes the end marker. The stream underneath stays open. */
  @Override
  public void close() throws IOException {
    flush();
    out.write(BgzfChunks.END_MARKER);
    deflater.end();
  }
}
