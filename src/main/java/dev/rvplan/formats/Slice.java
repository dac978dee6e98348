package dev.rvplan.formats;

import java.io.Serializable;

/**
 * A run of a file that one scan can start in.
 *
 * @param from the offset of its first byte
 * @param to the offset past its last byte
 * @param firstRecord how many decompressed bytes into the chunk at {@code from} a record starts, or
 *     −1 if the reader must look for the next one
 * @param splittable whether any part of it can be read by itself
 */
public record Slice(long from, long to, int firstRecord, boolean splittable)
    implements Serializable {
  /** A part of this slice. */
  public Slice part(long start, long end) {
    return new Slice(start, end, start == from ? firstRecord : -1, splittable);
  }
}
