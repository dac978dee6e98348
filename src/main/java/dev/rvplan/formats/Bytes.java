package dev.rvplan.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.stream.IntStream;

/** Reads byte arrays a machine word at a time. */
final class Bytes {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final long HIGHS = 0x8080808080808080L;

  /** Most alleles and IDs are one letter long. */
  private static final String[] LETTERS =
      IntStream.range(0, 128).mapToObj(Character::toString).toArray(String[]::new);

  private Bytes() {}

  static long int64(byte[] bytes, int at) {
    return (long) LONGS.get(bytes, at);
  }

  static int int32(byte[] bytes, int at) {
    return (int) INTS.get(bytes, at);
  }

  /** An unsigned little-endian number of up to four bytes. */
  static long unsigned(byte[] bytes, int at, int width) {
    long value = 0;
    for (int index = 0; index < width; index++) {
      value |= (bytes[at + index] & 0xFFL) << 8 * index;
    }
    return value;
  }

  static int uint16(byte[] bytes, int at) {
    return (bytes[at] & 0xFF) | (bytes[at + 1] & 0xFF) << 8;
  }

  /** A word whose lowest set bit is in the first byte that equals the value; 0 if none does. */
  static long matches(long word, char value) {
    long differences = word ^ (ONES * value);
    return (differences - ONES) & ~differences & HIGHS;
  }

  /** The first index of the value from {@code from} up to {@code to}, or {@code to}. */
  static int indexOf(byte[] bytes, char value, int from, int to) {
    int at = from;
    for (; at + 8 <= to; at += 8) {
      long found = matches(int64(bytes, at), value);
      if (found != 0) {
        return at + (Long.numberOfTrailingZeros(found) >>> 3);
      }
    }
    while (at < to && bytes[at] != value) {
      at++;
    }
    return at;
  }

  /** The same for a value that is usually far off, such as the end of a line of genotypes. */
  static int indexOfDistant(byte[] bytes, char value, int from, int to) {
    int at = from;
    while (at + 32 <= to
        && (matches(int64(bytes, at), value)
                | matches(int64(bytes, at + 8), value)
                | matches(int64(bytes, at + 16), value)
                | matches(int64(bytes, at + 24), value))
            == 0) {
      at += 32;
    }
    return indexOf(bytes, value, at, to);
  }

  /** The whole number written here, or −1 if anything else is. */
  static long whole(byte[] bytes, int from, int to) {
    long value = from < to && to - from < 19 ? 0 : -1;
    for (int at = from; at < to && value >= 0; at++) {
      int digit = bytes[at] - '0';
      value = digit >= 0 && digit <= 9 ? 10 * value + digit : -1;
    }
    return value;
  }

  static String text(byte[] bytes, int from, int to) {
    return to - from == 1 && bytes[from] >= 0
        ? LETTERS[bytes[from]]
        : new String(bytes, from, to - from, UTF_8);
  }
}
