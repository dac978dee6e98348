package dev.rvplan.ingest.scan;

import dev.rvplan.common.Packed;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongIterator;
import java.util.Arrays;

/** Counters under 64-bit keys, in a primitive map: a boxed one costs five times the heap. */
public final class Counts {
  private final Long2LongOpenHashMap values = new Long2LongOpenHashMap(2);

  void add(long key, long amount) {
    values.addTo(key, amount);
  }

  public long get(long key) {
    return values.get(key);
  }

  boolean isEmpty() {
    for (LongIterator each = values.values().iterator(); each.hasNext(); ) {
      if (each.nextLong() != 0) {
        return false;
      }
    }
    return true;
  }

  void addAll(Counts other) {
    // Copying a table into a smaller one with the same hash would pile its keys into long runs.
    values.ensureCapacity(other.values.size());
    other
        .values
        .long2LongEntrySet()
        .fastForEach(entry -> add(entry.getLongKey(), entry.getLongValue()));
  }

  void writeTo(Packed out) {
    long[] keys = keys();
    out.put(keys.length);
    for (int i = 0; i < keys.length; i++) {
      out.put(keys[i] - (i == 0 ? 0 : keys[i - 1]));
      out.put(get(keys[i]));
    }
  }

  void readFrom(Packed in) {
    long key = 0;
    for (int left = in.nextInt(); left > 0; left--) {
      key += in.nextLong();
      add(key, in.nextLong());
    }
  }

  /** The keys whose counts are not 0, in order. */
  public long[] keys() {
    long[] keys = values.keySet().toLongArray();
    int kept = 0;
    for (long key : keys) {
      keys[kept] = key;
      kept += get(key) == 0 ? 0 : 1;
    }
    Arrays.sort(keys, 0, kept);
    return Arrays.copyOf(keys, kept);
  }
}
