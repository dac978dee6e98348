package dev.rvplan.ingest.scan;

import dev.rvplan.common.Packed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The counts of part of a pilot. Tallies add up, in any order, to the same whole. Their size
 * depends on the carriers and regions, not on the number of variants.
 */
public final class Tally {

  public final Counts counts = new Counts();
  public final CarrierCounts carriers = new CarrierCounts();

  public final Map<String, RegionTally> regions = new HashMap<>();

  private final Map<Note, TreeSet<String>> notes = new EnumMap<>(Note.class);

  final List<ScannedRange> scanned = new ArrayList<>();

  @SuppressWarnings("EnumOrdinal")
  private static long key(FilterOutcome outcome) {
    return Measure.FILTER_OUTCOME.key(0, outcome.ordinal(), 0);
  }

  void count(FilterOutcome outcome, long amount) {
    counts.add(key(outcome), amount);
  }

  public long get(FilterOutcome outcome) {
    return counts.get(key(outcome));
  }

  RegionTally region(String name) {
    return regions.computeIfAbsent(name, key -> new RegionTally());
  }

  public void note(Note kind, String name) {
    TreeSet<String> names = notes.computeIfAbsent(kind, any -> new TreeSet<>());
    if (names.add(name) && names.size() > kind.most) {
      names.pollLast();
    }
  }

  public Set<String> noted(Note kind) {
    Set<String> names = notes.get(kind);
    return names == null ? Set.of() : names;
  }

  public Tally addAll(Tally other) {
    counts.addAll(other.counts);
    carriers.addAll(other.carriers);
    other.regions.forEach((name, own) -> region(name).addAll(own));
    other.notes.forEach((kind, names) -> names.forEach(name -> note(kind, name)));
    scanned.addAll(other.scanned);
    return this;
  }

  /** The same bytes for equal tallies. */
  public byte[] toBytes() {
    Packed out = new Packed();
    counts.writeTo(out);
    carriers.writeTo(out);
    out.put(regions.size());
    new TreeMap<>(regions)
        .forEach(
            (name, own) -> {
              out.put(name);
              own.writeTo(out);
            });
    for (Note kind : Note.values()) {
      out.put(noted(kind).size());
      noted(kind).forEach(out::put);
    }
    scanned.stream().sorted(ScannedRange.FILE_ORDER).forEach(range -> range.writeTo(out));
    return out.toBytes();
  }

  public static Tally fromBytes(byte[] bytes) {
    Packed in = new Packed(bytes);
    Tally tally = new Tally();
    tally.counts.readFrom(in);
    tally.carriers.readFrom(in);
    for (int left = in.nextInt(); left > 0; left--) {
      tally.region(in.nextString()).readFrom(in);
    }
    for (Note kind : Note.values()) {
      for (int left = in.nextInt(); left > 0; left--) {
        tally.note(kind, in.nextString());
      }
    }
    while (in.hasMore()) {
      tally.scanned.add(ScannedRange.readFrom(in));
    }
    return tally;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Tally tally && Arrays.equals(toBytes(), tally.toBytes());
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(toBytes());
  }
}
