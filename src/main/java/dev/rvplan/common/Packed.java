package dev.rvplan.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** A growing run of variable-length integers and strings, and a cursor that reads them back. */
public final class Packed {
  private byte[] bytes;
  private int size;
  private int cursor;

  public Packed() {
    bytes = new byte[256];
  }

  public Packed(byte[] contents) {
    bytes = contents;
    size = contents.length;
  }

  public void put(long value) {
    reserve(10);
    long rest = (value << 1) ^ (value >> 63);
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      bytes[size++] = (byte) (rest | 0x80);
    }
    bytes[size++] = (byte) rest;
  }

  public void put(int[] values) {
    put(values.length);
    for (int value : values) {
      put(value);
    }
  }

  /** With their bytes reversed, so that round numbers are short. */
  public void putReals(double... values) {
    for (double value : values) {
      put(Long.reverseBytes(Double.doubleToLongBits(value)));
    }
  }

  public double nextReal() {
    return Double.longBitsToDouble(Long.reverseBytes(nextLong()));
  }

  public void put(String text) {
    put(text.getBytes(UTF_8));
  }

  public void put(byte[] more) {
    put(more.length);
    reserve(more.length);
    System.arraycopy(more, 0, bytes, size, more.length);
    size += more.length;
  }

  public boolean hasMore() {
    return cursor < size;
  }

  public long nextLong() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes[cursor++];
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return (value >>> 1) ^ -(value & 1);
      }
    }
  }

  public int nextInt() {
    return (int) nextLong();
  }

  public int[] nextInts() {
    int[] values = new int[nextInt()];
    for (int i = 0; i < values.length; i++) {
      values[i] = nextInt();
    }
    return values;
  }

  public String nextString() {
    return new String(nextBytes(), UTF_8);
  }

  public byte[] nextBytes() {
    int length = nextInt();
    cursor += length;
    return Arrays.copyOfRange(bytes, cursor - length, cursor);
  }

  /** Everything after the cursor. */
  public byte[] rest() {
    return Arrays.copyOfRange(bytes, cursor, size);
  }

  public int size() {
    return size;
  }

  public byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, size + more));
    }
  }
}
