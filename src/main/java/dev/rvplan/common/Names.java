package dev.rvplan.common;

import java.nio.charset.StandardCharsets;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/**
 * A growing list of names in one run of bytes, with an index. Millions take a fifth of the heap
 * that strings would.
 */
public final class Names extends AbstractList<String> implements RandomAccess {
  private byte[] bytes = new byte[64];
  private int[] ends = new int[8];
  private int size;

  /** Open addressing: each slot is 0, or one more than the first place of a name. */
  private int[] slots = new int[0];

  private final BitSet repeats = new BitSet();
  private int indexed;

  public static Names of(Iterable<String> names) {
    if (names instanceof Names same) {
      return same;
    }
    Names all = new Names();
    names.forEach(all::add);
    return all;
  }

  @Override
  public boolean add(String name) {
    byte[] more = name.getBytes(StandardCharsets.UTF_8);
    append(more, 0, more.length);
    return true;
  }

  /** Adds a name that is in UTF-8. */
  public void append(byte[] text, int from, int to) {
    int start = start(size);
    int end = Math.addExact(start, to - from);
    bytes =
        end <= bytes.length
            ? bytes
            : Arrays.copyOf(bytes, (int) Math.min(Integer.MAX_VALUE - 8, end * 5L / 4));
    ends = size < ends.length ? ends : Arrays.copyOf(ends, size + size / 4);
    System.arraycopy(text, from, bytes, start, to - from);
    ends[size++] = end;
  }

  /** The place of a name, which is added if it is new. */
  public int intern(String name) {
    int known = indexOf(name);
    return known >= 0 || !add(name) ? known : size - 1;
  }

  private int start(int place) {
    return place == 0 ? 0 : ends[place - 1];
  }

  @Override
  public String get(int place) {
    Objects.checkIndex(place, size);
    return new String(bytes, start(place), ends[place] - start(place), StandardCharsets.UTF_8);
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public synchronized int indexOf(@Nullable Object name) {
    index();
    if (size == 0 || !(name instanceof String text)) {
      return -1;
    }
    byte[] wanted = text.getBytes(StandardCharsets.UTF_8);
    return slots[slot(wanted, 0, wanted.length)] - 1;
  }

  @Override
  public boolean contains(@Nullable Object name) {
    return indexOf(name) >= 0;
  }

  /** The places whose names stand earlier too. */
  public synchronized BitSet repeats() {
    index();
    return (BitSet) repeats.clone();
  }

  private void index() {
    if (4L * size > 3L * slots.length) {
      slots = new int[2 * Integer.highestOneBit(size + size / 3)];
      indexed = 0;
    }
    for (; indexed < size; indexed++) {
      int slot = slot(bytes, start(indexed), ends[indexed]);
      if (slots[slot] == 0) {
        slots[slot] = indexed + 1;
      } else {
        repeats.set(indexed);
      }
    }
  }

  private int slot(byte[] text, int from, int to) {
    long hash = 0;
    for (int at = from; at < to; at++) {
      hash = (hash + text[at]) * 0x9E3779B97F4A7C15L;
    }
    int slot = (int) (hash >>> 32) & slots.length - 1;
    while (slots[slot] != 0
        && !Arrays.equals(bytes, start(slots[slot] - 1), ends[slots[slot] - 1], text, from, to)) {
      slot = slot + 1 & slots.length - 1;
    }
    return slot;
  }
}
