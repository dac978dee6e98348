package dev.rvplan.formats;

import java.io.Serializable;

/**
 * A run of a file that one scan can start in.
 *
 * @param from the offset of its first byte
 * @param to the offset past its last byte
 * @param firstRecord how many decompressed bytes into the chunk at {@code from} a record starts, or
 *     −1 if the reader must look for the next one
 * @param leastPiece the bytes that make a part of it worth reading by itself; {@link #WHOLE} if no
 *     part can be
 */
public record Slice(long from, long to, int firstRecord, long leastPiece) implements Serializable {
  private static final long WHOLE = Long.MAX_VALUE;

  /** A slice that can be cut anywhere, or nowhere. */
  public Slice(long from, long to, int firstRecord, boolean splittable) {
    this(from, to, firstRecord, splittable ? 1 : WHOLE);
  }

  public boolean splittable() {
    return leastPiece != WHOLE;
  }

  /** A part of this slice. */
  public Slice part(long start, long end) {
    return new Slice(start, end, start == from ? firstRecord : -1, leastPiece);
  }
}
