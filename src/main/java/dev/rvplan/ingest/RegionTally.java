package dev.rvplan.ingest;

import dev.rvplan.common.Packed;
import dev.rvplan.pilot.Haplotypes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** One region's counters in a {@link Tally}. */
final class RegionTally {
  /** The most variants that one haplotype is recorded with. */
  static final int MOST_LINKED = 255;

  private static final int BITS = 24;

  long variants;
  long rare;
  long coding;

  /** By their copies in each ancestry, which without ancestries makes one set of counters. */
  private final SortedMap<int[], Counts> haplotypes = new TreeMap<>(Arrays::compare);

  private Counts with(int[] byAncestry) {
    return haplotypes.computeIfAbsent(byAncestry, key -> new Counts());
  }

  /** Adds haplotypes to a mask, or takes them out if the count is negative. */
  void add(int mask, int copies, int inControls, int[] byAncestry, int linked, int count) {
    with(byAncestry)
        .add((long) mask << 56 | (long) copies << 32 | (long) inControls << 8 | linked, count);
  }

  /** Each mask's haplotypes, in an order that depends on nothing else. */
  List<List<Haplotypes>> byMask(int masks) {
    List<List<Haplotypes>> all = new ArrayList<>();
    IntStream.range(0, masks).forEach(mask -> all.add(new ArrayList<>()));
    haplotypes.forEach(
        (byAncestry, counts) -> {
          for (long key : counts.keys()) {
            all.get((int) (key >>> 56))
                .add(
                    new Haplotypes(
                        (int) (key >>> 32) & (1 << BITS) - 1,
                        (int) (key >>> 8) & (1 << BITS) - 1,
                        (int) key & MOST_LINKED,
                        (int) counts.get(key),
                        byAncestry.length == 0
                            ? List.of()
                            : Arrays.stream(byAncestry).boxed().toList()));
          }
        });
    return all;
  }

  void addAll(RegionTally other) {
    variants += other.variants;
    rare += other.rare;
    coding += other.coding;
    other.haplotypes.forEach((byAncestry, counts) -> with(byAncestry).addAll(counts));
  }

  void writeTo(Packed out) {
    out.put(variants);
    out.put(rare);
    out.put(coding);
    haplotypes.values().removeIf(Counts::isEmpty);
    out.put(haplotypes.size());
    haplotypes.forEach(
        (byAncestry, counts) -> {
          out.put(byAncestry);
          counts.writeTo(out);
        });
  }

  void readFrom(Packed in) {
    variants = in.nextLong();
    rare = in.nextLong();
    coding = in.nextLong();
    for (int left = in.nextInt(); left > 0; left--) {
      with(in.nextInts()).readFrom(in);
    }
  }
}
