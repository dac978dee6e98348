package dev.rvplan.ingest.scan;

import dev.rvplan.common.Packed;
import dev.rvplan.pilot.Haplotypes;
import dev.rvplan.pilot.PackedHaplotypes;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** One region's counters in a {@link Tally}. */
public final class RegionTally {
  /** The most variants that one haplotype is recorded with. */
  static final int MOST_LINKED = 255;

  private static final int BITS = 24;

  public long variants;
  public long rare;
  public long coding;

  /** By their masks' bits followed by their copies in each ancestry. */
  private final SortedMap<int[], Counts> haplotypes = new TreeMap<>(Arrays::compare);

  private Counts with(int[] key) {
    return haplotypes.computeIfAbsent(key, any -> new Counts());
  }

  /** Adds haplotypes that these masks hold, or takes them out if the count is negative. */
  void add(int masks, int copies, int inControls, int[] byAncestry, int linked, int count) {
    int[] key = new int[1 + byAncestry.length];
    key[0] = masks;
    System.arraycopy(byAncestry, 0, key, 1, byAncestry.length);
    with(key).add((long) copies << 32 | (long) inControls << 8 | linked, count);
  }

  /** The haplotypes, in an order that depends on nothing else. */
  public PackedHaplotypes haplotypes() {
    List<Haplotypes> all = new ArrayList<>();
    haplotypes.forEach(
        (held, counts) -> {
          List<Integer> byAncestry = IntList.of(Arrays.copyOfRange(held, 1, held.length));
          for (long key : counts.keys()) {
            all.add(
                new Haplotypes(
                    held[0],
                    (int) (key >>> 32),
                    (int) (key >>> 8) & (1 << BITS) - 1,
                    (int) key & MOST_LINKED,
                    (int) counts.get(key),
                    byAncestry));
          }
        });
    return PackedHaplotypes.of(all);
  }

  public void addAll(RegionTally other) {
    variants += other.variants;
    rare += other.rare;
    coding += other.coding;
    other.haplotypes.forEach((key, counts) -> with(key).addAll(counts));
  }

  void writeTo(Packed out) {
    out.put(variants);
    out.put(rare);
    out.put(coding);
    haplotypes.values().removeIf(Counts::isEmpty);
    out.put(haplotypes.size());
    haplotypes.forEach(
        (key, counts) -> {
          out.put(key);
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
