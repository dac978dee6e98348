package dev.rvplan.pilot;

import java.io.Serializable;

/**
 * A gene or other region, and the pilot's variants in it.
 *
 * @param id its Ensembl id without a version, if it has one
 * @param symbol the one that it shares with other genes, if it goes by its id for that; else empty
 * @param extent its bases, or its listed variants; 0 if its size is unknown
 * @param rare the variants with at most {@link #RARE_COPIES} copies
 * @param coding its annotated coding variants, in a mask or not
 * @param reached false if it lies on contigs that the pilot lacks
 * @param haplotypes those that any mask holds
 */
public record RegionCount(
    String name,
    String id,
    String symbol,
    long extent,
    long variants,
    long rare,
    long coding,
    boolean reached,
    PackedHaplotypes haplotypes)
    implements Serializable {
  public static final int RARE_COPIES = 10;

  /** A region whose variants were not counted. */
  public static RegionCount uncounted(String name, String id, long extent) {
    return new RegionCount(name, id, "", extent, 0, 0, 0, true, PackedHaplotypes.UNCOUNTED);
  }

  public RegionCount withoutHaplotypes() {
    return new RegionCount(
        name, id, symbol, extent, variants, rare, coding, reached, PackedHaplotypes.UNCOUNTED);
  }

  /** Notes a symbol, if the region is not named by one already. */
  public RegionCount knownAs(String other) {
    return symbol.isEmpty() && !id.isEmpty() && name.contains(id) && !name.equals(other)
        ? new RegionCount(name, id, other, extent, variants, rare, coding, reached, haplotypes)
        : this;
  }
}
