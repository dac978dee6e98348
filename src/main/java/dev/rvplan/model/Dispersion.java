package dev.rvplan.model;

import dev.rvplan.common.Tuning;
import java.io.Serializable;

/**
 * How much more people's counts of rare alleles vary than Poisson counts would.
 *
 * <p>People differ in how many rare alleles they can expect, by a factor that stays much the same
 * when a larger sample or a lower depth shrinks the mean. The excess of the variance over the mean,
 * as a share of the mean, is therefore in proportion to the mean, as in a negative binomial.
 *
 * @param overall the variance over the mean, across everything that was sequenced
 * @param local the part of that which comes from linked variants, and so holds within one gene too;
 *     the rest comes from differences across the whole genome, and shrinks with the region
 * @param mean the rare alleles per person at which it was measured; 0 if it holds at any mean
 * @param assumed whether it stands in for a measurement that the pilot did not allow
 */
public record Dispersion(double overall, double local, double mean, boolean assumed)
    implements Serializable {
  public static final Dispersion NONE = new Dispersion(1, 1, 0);

  public Dispersion(double overall, double local, double mean) {
    this(overall, local, mean, false);
  }

  /**
   * What is usual at so many rare alleles per person. The shape of a spectrum does not tell which
   * pilots lie above it.
   */
  public static Dispersion usualAt(double mean) {
    double overall = 1 + Tuning.USUAL_OVERDISPERSION * Math.sqrt(mean);
    return new Dispersion(overall, Math.min(overall, Tuning.USUAL_LINKAGE), mean, true);
  }

  /**
   * The variants on a rare allele's haplotype, in a follow-up with so many alleles per person, and
   * never more than were measured. Linkage that is only assumed adds as much signal as makes up for
   * its noise, and no more.
   */
  public double linkage(double followUpMean) {
    double variants = mean > 0 ? Math.min(local, in(0, followUpMean)) : 1;
    return assumed ? Math.sqrt(variants) : variants;
  }

  /**
   * The variance over the mean in a follow-up.
   *
   * @param share a region's share of the variants
   * @param followUpMean the follow-up's rare alleles per person, in all regions together
   */
  public double in(double share, double followUpMean) {
    return 1
        + (local - 1 + (overall - local) * Math.min(1, share))
            * (mean > 0 ? followUpMean / mean : 1);
  }
}
