package dev.rvplan.pilot;

import dev.rvplan.common.Internal;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Everything known about one cohort of a pilot.
 *
 * @param size its people, or 0 if only its chromosomes are known
 * @param callRate the share of its chromosomes that have a call at a typical site
 * @param blocks the variants in each genomic block, by {@link AlleleCountBins class}; may be empty
 * @param people each person's rare alleles; empty without genotypes
 * @param sharing null unless its people's ancestries were given
 */
public record Cohort(
    Spectrum spectrum,
    int size,
    double callRate,
    @Nullable ReadDepth depth,
    List<List<Double>> blocks,
    People people,
    @Nullable Sharing sharing)
    implements Serializable {
  /** The name of the cohort that is all the others together. */
  @Internal public static final String POOLED = "pooled";

  /** A cohort known only by its spectrum. */
  public static Cohort of(Spectrum spectrum) {
    return new Cohort(spectrum, 0, 1, null, List.of(), People.NONE, null);
  }

  public String name() {
    return spectrum.cohort();
  }

  public int sizeAt(int ploidy) {
    return size > 0 ? size : spectrum.draws() / ploidy;
  }

  public Cohort named(String name) {
    return new Cohort(spectrum.named(name), size, callRate, depth, blocks, people, sharing);
  }

  public Cohort withCallRate(double rate) {
    return new Cohort(spectrum, size, rate, depth, blocks, people, sharing);
  }

  public Cohort with(@Nullable Sharing byAncestry) {
    return new Cohort(spectrum, size, callRate, depth, blocks, people, byAncestry);
  }
}
