package dev.rvplan.ingest;

import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;

/** Counters under 64-bit keys, in a primitive map: a boxed one costs five times the heap. */
final class Counts {
  private final Long2LongOpenHashMap values = new Long2LongOpenHashMap();

  void add(long key, long amount) {
    values.addTo(key, amount);
  }

  long get(long key) {
    return values.get(key);
  }

  void addAll(Counts other) {
    // Copying a table into a smaller one with the same hash would pile its keys into long runs.
    values.ensureCapacity(other.values.size());
    other
        .values
        .long2LongEntrySet()
        .fastForEach(entry -> add(entry.getLongKey(), entry.getLongValue()));
  }

  /** The keys whose counts are not 0, in order. */
  long[] keys() {
    return values.keySet().longStream().filter(key -> get(key) != 0).sorted().toArray();
  }
}
