package dev.rvplan.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;

/**
 * A file that can be read from any offset, within the rules of object stores. Those refuse a seek
 * to the end, start a new request at every other seek, and may download the rest of the object when
 * closed.
 */
public final class FileInput extends InputStream {
  /** A store has fetched about this much ahead, so a shorter skip is cheaper to read through. */
  private static final int READ_AHEAD = 1 << 20;

  private final SeekableByteChannel channel;
  private final boolean remote;
  private final long size;
  private long position;

  /** Where the channel is, which follows only when bytes are wanted. */
  private long reached;

  public FileInput(String path, long offset) throws IOException {
    channel = Storage.open(path);
    remote = !Storage.isLocal(path);
    size = channel.size();
    position = offset;
  }

  public long size() {
    return size;
  }

  public long position() {
    return position;
  }

  public void seek(long offset) {
    position = offset;
  }

  /** Up to so many bytes from an offset; fewer only at the end of the file. */
  public byte[] readAt(long offset, int length) throws IOException {
    seek(offset);
    return readNBytes(length);
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] into, int at, int length) throws IOException {
    if (length == 0 || position >= size) {
      return length == 0 ? 0 : -1;
    }
    if (remote && reached > 0 && position > reached && position - reached < READ_AHEAD) {
      fill(ByteBuffer.allocate((int) (position - reached)));
    } else if (position != reached) {
      channel.position(position);
      reached = position;
    }
    int count =
        fill(
            ByteBuffer.wrap(
                into, at, (int) Math.min(Math.min(length, READ_AHEAD), size - position)));
    position += count;
    return count == 0 ? -1 : count;
  }

  private int fill(ByteBuffer buffer) throws IOException {
    int start = buffer.position();
    for (int last = 0; buffer.hasRemaining() && last >= 0; ) {
      last = channel.read(buffer);
    }
    reached += buffer.position() - start;
    return buffer.position() - start;
  }

  @Override
  public void close() throws IOException {
    try (channel) {
      if (remote && channel.isOpen() && reached > 0 && reached < size - 1) {
        // A seek drops the open request, which closing alone might first read to its end.
        channel.position(size - 1);
      }
    }
  }
}
