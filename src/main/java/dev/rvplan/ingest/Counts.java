package dev.rvplan.ingest;

import java.util.stream.IntStream;

/**
 * Counters under 64-bit keys other than 0, in open addressing: boxed maps cost five times the heap.
 */
final class Counts {
  private long[] keys = new long[256];
  private long[] values = new long[256];
  private int size;

  void add(long key, long amount) {
    int slot = slot(key);
    values[slot] += amount;
    if (keys[slot] == 0) {
      keys[slot] = key;
      if (++size > keys.length / 4 * 3) {
        grow();
      }
    }
  }

  long get(long key) {
    return values[slot(key)];
  }

  private int slot(long key) {
    // The table's size is mixed in so that copying one table into a smaller one does not cluster.
    long mixed = (key + keys.length) * 0x9E3779B97F4A7C15L;
    int slot = (int) ((mixed ^ mixed >>> 32) * 0xBF58476D1CE4E5B9L >>> 33) & (keys.length - 1);
    while (keys[slot] != 0 && keys[slot] != key) {
      slot = (slot + 1) & (keys.length - 1);
    }
    return slot;
  }

  private void grow() {
    long[] oldKeys = keys;
    long[] oldValues = values;
    keys = new long[2 * oldKeys.length];
    values = new long[keys.length];
    size = 0;
    addAll(oldKeys, oldValues);
  }

  void addAll(Counts other) {
    addAll(other.keys, other.values);
  }

  private void addAll(long[] moreKeys, long[] moreValues) {
    for (int i = 0; i < moreKeys.length; i++) {
      if (moreKeys[i] != 0) {
        add(moreKeys[i], moreValues[i]);
      }
    }
  }

  /** The keys whose counts are not 0, in order. */
  long[] keys() {
    return IntStream.range(0, keys.length)
        .filter(i -> values[i] != 0)
        .mapToLong(i -> keys[i])
        .sorted()
        .toArray();
  }
}
