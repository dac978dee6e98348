package dev.rvplan.formats;

import java.io.Closeable;
import java.io.IOException;

/** A file's decompressed bytes, in pieces that each have an offset in the file. */
interface Chunks extends Closeable {
  /** No piece is longer than this. */
  int SIZE = 1 << 16;

  /** Puts the next piece into the array and returns its length, which may be 0; −1 at the end. */
  int next(byte[] into, int at) throws IOException;

  /** Where in the file the last piece began. */
  long offset();
}
