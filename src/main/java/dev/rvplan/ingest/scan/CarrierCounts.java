package dev.rvplan.ingest.scan;

import dev.rvplan.common.Packed;
import dev.rvplan.pilot.People;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.function.ObjIntConsumer;

/**
 * Each person's rare alleles in a {@link Tally}: a sorted run of a few bytes for each count that is
 * not 0, so that tallies add up by merging.
 */
public final class CarrierCounts {
  private static final int MOST_PENDING = 1 << 21;

  /**
   * Pairs of the step to the next key and its count. A key is a person times {@link People#COUNTS},
   * plus the count's place.
   */
  private byte[] run = new byte[0];

  /** Twice each key, plus 1 for an allele that is taken back. */
  private final IntArrayList pending = new IntArrayList();

  /** Adds an allele, or with −1 takes it back. */
  void add(int person, int place, int times) {
    pending.add(2 * (person * People.COUNTS + place) + (times < 0 ? 1 : 0));
    if (pending.size() == MOST_PENDING) {
      settle();
    }
  }

  private void settle() {
    if (pending.isEmpty()) {
      return;
    }
    IntArrays.radixSort(pending.elements(), 0, pending.size());
    Writer out = new Writer();
    for (int index = 0; index < pending.size(); ) {
      int key = pending.getInt(index) / 2;
      int count = 0;
      for (; index < pending.size() && pending.getInt(index) / 2 == key; index++) {
        count += pending.getInt(index) % 2 == 0 ? 1 : -1;
      }
      out.put(key, count);
    }
    pending.clear();
    merge(out.packed.toBytes());
  }

  private static final class Writer {
    final Packed packed = new Packed();
    private int last;

    void put(int key, int count) {
      if (count != 0) {
        packed.put(key - last);
        packed.put(count);
        last = key;
      }
    }
  }

  private static final class Cursor {
    private final Packed in;
    int key;
    int count;

    Cursor(byte[] run) {
      in = new Packed(run);
      advance();
    }

    private void advance() {
      key = in.hasMore() ? key + in.nextInt() : Integer.MAX_VALUE;
      count = key == Integer.MAX_VALUE ? 0 : in.nextInt();
    }

    /** The count of a key, which must not lie behind. */
    int take(int wanted) {
      int found = key == wanted ? count : 0;
      if (key == wanted) {
        advance();
      }
      return found;
    }
  }

  private void merge(byte[] other) {
    if (run.length == 0 || other.length == 0) {
      run = run.length == 0 ? other : run;
      return;
    }
    Cursor first = new Cursor(run);
    Cursor second = new Cursor(other);
    Writer out = new Writer();
    for (int key = Math.min(first.key, second.key);
        key < Integer.MAX_VALUE;
        key = Math.min(first.key, second.key)) {
      out.put(key, first.take(key) + second.take(key));
    }
    run = out.packed.toBytes();
  }

  void addAll(CarrierCounts other) {
    other.settle();
    merge(other.run);
  }

  void writeTo(Packed out) {
    settle();
    out.put(run);
  }

  void readFrom(Packed in) {
    run = in.nextBytes();
  }

  /** Hands over the counts of each person who has any, in an array that is reused. */
  public void forEach(ObjIntConsumer<int[]> people) {
    settle();
    int[] counts = new int[People.COUNTS];
    for (Cursor cursor = new Cursor(run); cursor.key < Integer.MAX_VALUE; ) {
      int person = cursor.key / People.COUNTS;
      for (int place = 0; place < counts.length; place++) {
        counts[place] = cursor.take(person * People.COUNTS + place);
      }
      people.accept(counts, person);
    }
  }
}
