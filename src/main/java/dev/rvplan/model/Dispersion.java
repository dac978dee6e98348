package dev.rvplan.model;

import java.io.Serializable;

/**
 * How much more people's counts of rare alleles vary than Poisson counts would.
 *
 * @param overall the variance over the mean, across everything that was sequenced
 * @param local the part of that which comes from variants that travel together, and so holds within
 *     one gene too; the rest comes from differences between people, and shrinks with the region
 */
public record Dispersion(double overall, double local) implements Serializable {
  public static final Dispersion NONE = new Dispersion(1, 1);

  /** The variance over the mean in a region that holds this share of the variants. */
  public double in(double share) {
    return local + (overall - local) * Math.min(1, share);
  }
}
