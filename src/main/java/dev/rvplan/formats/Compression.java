package dev.rvplan.formats;

import dev.rvplan.io.Storage;
import dev.rvplan.io.TextFile;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import org.jspecify.annotations.Nullable;

/** How a file's bytes are stored, and so whether workers can share it. */
enum Compression {
  NONE,
  GZIP,
  BGZF;

  static Compression of(String path) throws IOException {
    try (SeekableByteChannel channel = Storage.open(path)) {
      byte[] start = Storage.read(channel, 0, 2);
      if (start.length < 2 || start[0] != 0x1f || start[1] != (byte) 0x8b) {
        return NONE;
      }
      return BgzfChunks.isWhole(path, channel) ? BGZF : GZIP;
    }
  }

  /** The pieces that begin at or after an offset. A gzip file has just the one offset, 0. */
  Chunks open(String path, long from) throws IOException {
    return switch (this) {
      case NONE -> new Plain(Storage.open(path), from);
      case GZIP -> new Gzip(path);
      case BGZF -> new BgzfChunks(path, from);
    };
  }

  InputStream stream(String path) throws IOException {
    return new ChunkStream(open(path, 0));
  }

  private static final class Plain implements Chunks {
    private final SeekableByteChannel channel;
    private long offset;

    Plain(SeekableByteChannel channel, long from) {
      this.channel = channel;
      offset = Math.floorDiv(from - 1, SIZE) * SIZE;
    }

    @Override
    public int next(byte[] into, int at) throws IOException {
      offset += SIZE;
      int count = Storage.read(channel, offset, into, at, SIZE);
      ReadProgress.advance(count);
      return count == 0 ? -1 : count;
    }

    @Override
    public long offset() {
      return offset;
    }

    @Override
    public void close() throws IOException {
      channel.close();
    }
  }

  private static final class Gzip implements Chunks {
    private final String path;
    private final SeekableByteChannel channel;
    private @Nullable InputStream in;
    private long reported;

    Gzip(String path) throws IOException {
      this.path = path;
      channel = Storage.open(path);
    }

    @Override
    public int next(byte[] into, int at) {
      try {
        if (in == null) {
          in = TextFile.gunzip(new BufferedInputStream(Channels.newInputStream(channel), SIZE));
        }
        int count = in.read(into, at, SIZE);
        ReadProgress.advance(channel.position() - reported);
        reported = channel.position();
        return count;
      } catch (IOException e) {
        throw new DamagedData(
            path,
            "the gzip data are cut short or corrupt"
                + (e.getMessage() == null ? "" : " (" + e.getMessage() + ")"));
      }
    }

    @Override
    public long offset() {
      return 0;
    }

    @Override
    public void close() throws IOException {
      (in == null ? channel : in).close();
    }
  }
}
