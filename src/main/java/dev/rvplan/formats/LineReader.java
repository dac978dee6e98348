package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import java.io.Closeable;
import java.io.IOException;

/**
 * The lines of one slice of a file. A line belongs to the chunk that holds the line feed before it,
 * so however a file is cut, every line is read exactly once.
 */
final class LineReader implements Closeable {
  /** Room for word-sized reads past the end of the last line. */
  private static final int SLACK = 64;

  /** Finding a line's number means reading all that comes before it. */
  private static final long NUMBERED_WITHIN = 256L << 20;

  private final String path;
  private final Compression compression;
  private final Chunks chunks;
  private final long sliceEnd;
  private final int longestLine;
  private byte[] buffer = new byte[4 * Chunks.SIZE + SLACK];
  private int start;
  private int end;
  private int next;
  private int filled;
  private int ownedEnd = Integer.MAX_VALUE;
  private long firstOffset = -1;
  private long lastOffset = -1;
  private long linesBefore;
  private long discarded;
  private boolean exhausted;

  LineReader(String path, Compression compression, Slice slice, int longestLine)
      throws IOException {
    this.path = path;
    this.compression = compression;
    sliceEnd = slice.to();
    this.longestLine = longestLine;
    chunks = compression.open(path, slice.from());
    try {
      if (slice.firstRecord() < 0) {
        skipPartialLine();
      } else {
        fill();
        next = ownedEnd == 0 ? 1 : Math.min(slice.firstRecord(), filled);
        linesBefore = countLines(buffer, next);
      }
    } catch (IOException | RuntimeException e) {
      chunks.close();
      throw e;
    }
  }

  private void skipPartialLine() throws IOException {
    int feed = filled;
    while (feed == filled && ownedEnd == Integer.MAX_VALUE && !exhausted) {
      filled = 0;
      fill();
      feed = Bytes.indexOfDistant(buffer, '\n', 0, filled);
    }
    next = feed + 1;
    linesBefore = 1;
  }

  /** Moves to the next line, if the slice has one. */
  boolean advance() throws IOException {
    return advance(0);
  }

  /**
   * The same without searching its first so many bytes for a line feed. Unless the caller sees that
   * they hold none, it must {@link #search} them.
   */
  boolean advance(int unsearched) throws IOException {
    if (next > ownedEnd || next > filled) {
      return false;
    }
    start = next;
    int feed = Bytes.indexOfDistant(buffer, '\n', Math.min(filled, start + unsearched), filled);
    while (feed == filled && !exhausted) {
      int searched = filled - start;
      makeRoom();
      fill();
      feed =
          Bytes.indexOfDistant(
              buffer, '\n', Math.min(filled, start + Math.max(searched, unsearched)), filled);
    }
    if (start == filled) {
      return false;
    }
    linesBefore++;
    endAt(feed);
    return true;
  }

  private void endAt(int feed) {
    next = feed + 1;
    end = feed > start && buffer[feed - 1] == '\r' ? feed - 1 : feed;
  }

  /** Ends the line at its first line feed. */
  void search() {
    endAt(Bytes.indexOfDistant(buffer, '\n', start, next - 1));
  }

  private void makeRoom() {
    int held = filled - start;
    if (held > longestLine) {
      linesBefore++;
      throw BadInputException.at(
          path + place(),
          "the line is longer than the limit of "
              + (longestLine >> 20)
              + " MiB for this many samples in this heap; check that the file has line feeds, or"
              + " give Java more heap");
    }
    if (filled + Chunks.SIZE + SLACK > buffer.length) {
      int wanted = (int) Math.min(2L * held, longestLine) + 2 * Chunks.SIZE + SLACK;
      byte[] target =
          wanted > buffer.length + buffer.length / 4 || held + Chunks.SIZE + SLACK > buffer.length
              ? new byte[wanted]
              : buffer;
      System.arraycopy(buffer, start, target, 0, held);
      buffer = target;
      ownedEnd -= ownedEnd == Integer.MAX_VALUE ? 0 : start;
      filled = held;
      discarded += start;
      start = 0;
    }
  }

  private void fill() throws IOException {
    int count = chunks.next(buffer, filled);
    exhausted = count < 0;
    if (exhausted) {
      return;
    }
    if (ownedEnd == Integer.MAX_VALUE) {
      lastOffset = chunks.offset();
      firstOffset = firstOffset < 0 ? lastOffset : firstOffset;
      ownedEnd = lastOffset < sliceEnd ? ownedEnd : filled;
    }
    filled += count;
  }

  /** The array that holds the line. It may be read a few words past {@link #end}. */
  byte[] buffer() {
    return buffer;
  }

  int start() {
    return start;
  }

  /** In a plain file that is read from its start, the line's offset. */
  long offset() {
    return discarded + start;
  }

  /** The index of the line's end, before any carriage return. */
  int end() {
    return end;
  }

  /** Whether the file ended before this line's line feed. */
  boolean unterminated() {
    return next > filled;
  }

  /** Where the current line is, to follow the file's name in a message. */
  String place() {
    if (firstOffset > NUMBERED_WITHIN) {
      return ", near byte " + Words.count((double) lastOffset);
    }
    long lines = linesBefore;
    byte[] scratch = new byte[Chunks.SIZE];
    try (Chunks earlier = compression.open(path, 0)) {
      for (int count = earlier.next(scratch, 0);
          count >= 0 && earlier.offset() < firstOffset;
          count = earlier.next(scratch, 0)) {
        lines += countLines(scratch, count);
      }
    } catch (IOException | DamagedData e) {
      return ", near byte " + Words.count((double) lastOffset);
    }
    return ", line " + lines;
  }

  private static int countLines(byte[] bytes, int length) {
    int lines = 0;
    for (int at = Bytes.indexOf(bytes, '\n', 0, length);
        at < length;
        at = Bytes.indexOf(bytes, '\n', at + 1, length)) {
      lines++;
    }
    return lines;
  }

  @Override
  public void close() throws IOException {
    chunks.close();
  }
}
