package dev.rvplan.regions;

/**
 * A run of bases that belongs to a region.
 *
 * @param contig in its canonical spelling
 * @param first the first base, counted from 1
 * @param last the last base, included
 * @param alleles if not empty, only the variant with these {@link Alleles#toString alleles} belongs
 */
public record Stretch(String region, String contig, long first, long last, String alleles) {
  public long length() {
    return last - first + 1;
  }
}
