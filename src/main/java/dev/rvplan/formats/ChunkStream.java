package dev.rvplan.formats;

import java.io.IOException;
import java.io.InputStream;

/** Chunks as a stream, for the parts of a file that are read in order. */
final class ChunkStream extends InputStream {
  private final Chunks chunks;
  private final byte[] buffer = new byte[Chunks.SIZE];
  private int at;
  private int end;

  ChunkStream(Chunks chunks) {
    this.chunks = chunks;
  }

  /** Whether any byte is left. If so, {@link #offset} is that of the chunk which holds it. */
  boolean hasMore() throws IOException {
    while (at == end) {
      at = 0;
      end = chunks.next(buffer, 0);
    }
    return end > 0;
  }

  long offset() {
    return chunks.offset();
  }

  @Override
  public int read() throws IOException {
    return hasMore() ? buffer[at++] & 0xFF : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (length == 0 || !hasMore()) {
      return length == 0 ? 0 : -1;
    }
    int count = Math.min(length, end - at);
    System.arraycopy(buffer, at, into, offset, count);
    at += count;
    return count;
  }

  @Override
  public void close() throws IOException {
    chunks.close();
  }
}
