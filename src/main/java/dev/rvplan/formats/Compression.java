package dev.rvplan.formats;

import com.github.luben.zstd.ZstdInputStream;
import dev.rvplan.common.Words;
import dev.rvplan.io.FileInput;
import dev.rvplan.io.TextFile;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** How a file's bytes are stored, and so whether workers can share it. */
enum Compression {
  NONE,
  GZIP,
  BGZF,
  ZSTD;

  static Compression of(String path) throws IOException {
    try (FileInput in = new FileInput(path, 0)) {
      byte[] start = in.readNBytes(BgzfChunks.LONGEST_HEADER);
      if (start.length >= 4 && Bytes.int32(start, 0) == 0xFD2FB528) {
        return ZSTD;
      }
      if (start.length < 2 || start[0] != 0x1f || start[1] != (byte) 0x8b) {
        return NONE;
      }
      return BgzfChunks.isWhole(path, in, start) ? BGZF : GZIP;
    }
  }

  /** Whether reading can begin anywhere. */
  boolean seeks() {
    return this == NONE || this == BGZF;
  }

  /**
   * The pieces that begin at or after an offset. A file that does not seek has just the one offset,
   * 0.
   */
  Chunks open(String path, long from) throws IOException {
    return switch (this) {
      case NONE ->
          new Plain(
              new FileInput(
                  path, Math.floorDiv(from + Chunks.SIZE - 1, Chunks.SIZE) * Chunks.SIZE));
      case GZIP, ZSTD -> new Streamed(path, this);
      case BGZF -> new BgzfChunks(path, from);
    };
  }

  InputStream stream(String path) throws IOException {
    return new ChunkStream(open(path, 0));
  }

  private static final class Plain implements Chunks {
    private final FileInput channel;
    private long offset;

    Plain(FileInput channel) {
      this.channel = channel;
    }

    @Override
    public int next(byte[] into, int at) throws IOException {
      offset = channel.position();
      int count = channel.readNBytes(into, at, SIZE);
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

  private static final class Streamed implements Chunks {
    private final String path;
    private final Compression kind;
    private final FileInput channel;
    private @Nullable InputStream in;
    private long reported;

    Streamed(String path, Compression kind) throws IOException {
      this.path = path;
      this.kind = kind;
      channel = new FileInput(path, 0);
    }

    @Override
    public int next(byte[] into, int at) {
      try {
        if (in == null) {
          in =
              kind == ZSTD
                  ? new ZstdInputStream(channel)
                  : TextFile.gunzip(new BufferedInputStream(channel, SIZE));
        }
        int count = in.read(into, at, SIZE);
        ReadProgress.advance(channel.position() - reported);
        reported = channel.position();
        return count;
      } catch (IOException e) {
        throw new DamagedData(
            path,
            "the "
                + Words.keyword(kind)
                + " data are cut short or corrupt"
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
