package dev.rvplan.regions;

/**
 * A run of bases that belongs to a region.
 *
 * @param contig in its canonical spelling
 * @param first the first base, counted from 1
 * @param last the last base, included
 * @param alleles if not empty, only the variants that these {@link VariantName#admits admit} belong
 */
public record Stretch(String region, String contig, long first, long last, String alleles) {
  public long length() {
    return last - first + 1;
  }

  Stretch in(String other) {
    return other.equals(region) ? this : new Stretch(other, contig, first, last, alleles);
  }
}
