package dev.rvplan.ingest;

import dev.rvplan.io.Packed;
import dev.rvplan.pilot.Haplotypes;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** One region's counters in a {@link Tally}. */
final class RegionTally {
  /** The most variants that one haplotype is recorded with. */
  static final int MOST_LINKED = 255;

  private static final int BITS = 24;

  long variants;
  long rare;
  long coding;
  private final Counts haplotypes = new Counts();

  /** Adds haplotypes to a mask, or takes them out if the count is negative. */
  void add(int mask, int copies, int inControls, int linked, int count) {
    haplotypes.add(
        (long) mask << 56 | (long) copies << 32 | (long) inControls << 8 | linked, count);
  }

  /** Each mask's haplotypes, the rarest first. */
  List<List<Haplotypes>> byMask(int masks) {
    List<List<Haplotypes>> all = new ArrayList<>();
    IntStream.range(0, masks).forEach(mask -> all.add(new ArrayList<>()));
    for (long key : haplotypes.keys()) {
      all.get((int) (key >>> 56))
          .add(
              new Haplotypes(
                  (int) (key >>> 32) & (1 << BITS) - 1,
                  (int) (key >>> 8) & (1 << BITS) - 1,
                  (int) key & MOST_LINKED,
                  (int) haplotypes.get(key)));
    }
    return all;
  }

  void addAll(RegionTally other) {
    variants += other.variants;
    rare += other.rare;
    coding += other.coding;
    haplotypes.addAll(other.haplotypes);
  }

  void writeTo(Packed out) {
    out.put(variants);
    out.put(rare);
    out.put(coding);
    haplotypes.writeTo(out);
  }

  void readFrom(Packed in) {
    variants = in.nextLong();
    rare = in.nextLong();
    coding = in.nextLong();
    haplotypes.readFrom(in);
  }
}
