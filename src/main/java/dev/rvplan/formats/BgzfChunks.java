package dev.rvplan.formats;

import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateException;
import dev.rvplan.common.Words;
import dev.rvplan.io.FileInput;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/**
 * The blocks of a BGZF file from any offset on, found without an index by their header's fixed
 * bytes. Every block's checksum is verified. Each reader also parses the header of the first block
 * that is not its own, so a damaged header cannot hide between two readers.
 */
final class BgzfChunks implements Chunks {
  static final byte[] END_MARKER =
      HexFormat.of().parseHex("1f8b08040000000000ff0600424302001b0003000000000000000000");

  static final int LONGEST_HEADER = 256;
  private static final int WINDOW = 1 << 18;
  private static final int FIXED_HEADER = 12;
  private static final int TRAILER = 8;
  private static final boolean NATIVE = nativeLoads();

  private final String path;
  private final FileInput channel;
  private final byte[] window = new byte[WINDOW];
  private final CRC32 checksum = new CRC32();
  private final Inflater portable = new Inflater(true);
  private final @Nullable LibdeflateDecompressor fast;
  private int readAhead = 1 << 13;
  private long windowStart;
  private int windowEnd;
  private int at;
  private long offset;

  BgzfChunks(String path, long from) throws IOException {
    this(path, from, NATIVE);
  }

  BgzfChunks(String path, long from, boolean useNative) throws IOException {
    this.path = path;
    channel = new FileInput(path, from);
    fast = useNative ? new LibdeflateDecompressor() : null;
    windowStart = from;
    while (from > 0 && ensure(LONGEST_HEADER) && blockSize(window, at, windowEnd) < 0) {
      at++;
    }
  }

  private static boolean nativeLoads() {
    try {
      new LibdeflateDecompressor().close();
      return true;
    } catch (LinkageError | RuntimeException e) {
      return false;
    }
  }

  /**
   * Whether a gzip file is BGZF to its end. One that starts as BGZF and has neither the end marker
   * nor ordinary gzip members after it was cut short, perhaps exactly between two records.
   */
  static boolean isWhole(String path, FileInput channel, byte[] start) throws IOException {
    long size = channel.size();
    boolean marked =
        Arrays.equals(
            channel.readAt(Math.max(0, size - END_MARKER.length), END_MARKER.length), END_MARKER);
    for (long offset = 0; offset < size; ) {
      byte[] header = offset == 0 ? start : channel.readAt(offset, LONGEST_HEADER);
      int block = blockSize(header, 0, header.length);
      if (block < 0 && (offset == 0 || header.length >= 18)) {
        return false;
      }
      if (marked) {
        return true;
      }
      offset += block < 0 ? size : block;
    }
    throw new DamagedData(
        path,
        "it is cut short: it ends at byte "
            + Words.count((double) size)
            + " without BGZF's end-of-file marker");
  }

  /** The length of the block whose header is here, or −1 if none is. */
  private static int blockSize(byte[] bytes, int at, int end) {
    if (end - at < FIXED_HEADER + 6 || Bytes.int32(bytes, at) != 0x04088b1f) {
      return -1;
    }
    int extraEnd = at + FIXED_HEADER + Bytes.uint16(bytes, at + 10);
    for (int field = at + FIXED_HEADER;
        field + 6 <= Math.min(extraEnd, end);
        field += 4 + Bytes.uint16(bytes, field + 2)) {
      if (Bytes.int32(bytes, field) == 0x00024342) {
        int size = Bytes.uint16(bytes, field + 4) + 1;
        return size >= extraEnd - at + TRAILER ? size : -1;
      }
    }
    return -1;
  }

  @Override
  public int next(byte[] into, int start) throws IOException {
    offset = windowStart + at;
    if (!ensure(LONGEST_HEADER)) {
      return -1;
    }
    int size = blockSize(window, at, windowEnd);
    ensure(size);
    if (size < 0 || at + size > windowEnd) {
      throw damaged(
          "has no valid header (if BGZF and plain gzip files were joined, compress the whole with"
              + " bgzip)");
    }
    int data = at + FIXED_HEADER + Bytes.uint16(window, at + 10);
    at += size;
    int length = Bytes.int32(window, at - 4);
    if (length < 0 || length > SIZE || !inflate(data, at - TRAILER - data, into, start, length)) {
      throw damaged("is corrupt");
    }
    checksum.reset();
    checksum.update(into, start, length);
    if ((int) checksum.getValue() != Bytes.int32(window, at - TRAILER)) {
      throw damaged("fails its checksum");
    }
    ReadProgress.advance(size);
    return length;
  }

  private boolean inflate(int data, int dataLength, byte[] into, int start, int length) {
    try {
      if (fast != null && length > 0) {
        fast.deflateDecompress(window, data, dataLength, into, start, length);
        return true;
      }
      portable.reset();
      portable.setInput(window, data, dataLength);
      return portable.inflate(into, start, SIZE) == length;
    } catch (DataFormatException | LibdeflateException e) {
      return false;
    }
  }

  /**
   * Brings so many bytes into the window unless the file ends first, and says whether any are left.
   * A header costs little, since the reads start small.
   */
  private boolean ensure(int bytes) throws IOException {
    int held = windowEnd - at;
    if (held < bytes && channel.position() < channel.size()) {
      System.arraycopy(window, at, window, 0, held);
      windowStart += at;
      at = 0;
      windowEnd = held + channel.readNBytes(window, held, Math.max(bytes - held, readAhead));
      readAhead = Math.min(2 * readAhead, WINDOW / 2);
    }
    return at < windowEnd;
  }

  private DamagedData damaged(String problem) {
    return new DamagedData(
        path, "the BGZF block at byte " + Words.count((double) offset) + " " + problem);
  }

  @Override
  public long offset() {
    return offset;
  }

  @Override
  public void close() throws IOException {
    portable.end();
    if (fast != null) {
      fast.close();
    }
    channel.close();
  }
}
