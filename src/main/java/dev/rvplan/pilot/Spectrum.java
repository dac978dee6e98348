package dev.rvplan.pilot;

import dev.rvplan.common.Api;
import dev.rvplan.common.Internal;
import dev.rvplan.common.Require;
import dev.rvplan.numerics.Hypergeometric;
import java.io.Serializable;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * How many variants a cohort holds at each number of copies.
 *
 * @param cohort the cohort's name
 * @param draws its chromosomes: people × ploidy
 * @param ktons the variants with k copies, for each k that has any; fractional after projection
 * @param mostCopies the largest k that is known: less than draws if folded or cut off
 */
@Api
public record Spectrum(String cohort, int draws, SortedMap<Integer, Double> ktons, int mostCopies)
    implements Serializable {
  /** The most chromosomes in one cohort. */
  @Internal public static final int MOST_DRAWS = (1 << 24) - 1;

  public Spectrum {
    Require.between("draws", draws, 1, MOST_DRAWS);
    SortedMap<Integer, Double> kept = new TreeMap<>();
    for (Map.Entry<Integer, Double> entry : ktons.entrySet()) {
      Require.between("k", entry.getKey(), 1, draws);
      Require.atLeast("the number of variants", entry.getValue(), 0);
      if (entry.getValue() > 0) {
        kept.put(entry.getKey(), entry.getValue());
      }
    }
    ktons = Collections.unmodifiableSortedMap(kept);
  }

  /** A spectrum that is known at every k. */
  public static Spectrum of(String cohort, int draws, Map<Integer, Double> ktons) {
    return new Spectrum(cohort, draws, new TreeMap<>(ktons), draws);
  }

  /** The variants with exactly so many copies. */
  public double ktons(int copies) {
    return ktons.getOrDefault(copies, 0.0);
  }

  /** All variants. */
  public double variants() {
    return between(1, draws);
  }

  @Internal
  public double between(int least, int most) {
    return ktons.subMap(least, most + 1).values().stream().mapToDouble(Double::doubleValue).sum();
  }

  @Internal
  public boolean complete() {
    return mostCopies >= draws;
  }

  @Internal
  public Spectrum named(String name) {
    return new Spectrum(name, draws, ktons, mostCopies);
  }

  /** The spectrum of minor alleles. */
  @Internal
  public Spectrum folded() {
    SortedMap<Integer, Double> minor = new TreeMap<>();
    ktons
        .headMap(draws)
        .forEach((k, variants) -> minor.merge(Math.min(k, draws - k), variants, Double::sum));
    return new Spectrum(cohort, draws, minor, Math.min(mostCopies, Math.max(1, draws / 2)));
  }

  /** The spectrum expected in a random subsample of the chromosomes. */
  public Spectrum project(int fewerDraws) {
    Require.between("the draws to project to", fewerDraws, 1, draws);
    double[] projected = new double[fewerDraws + 1];
    ktons.forEach(
        (k, variants) -> Hypergeometric.spread(draws, k, fewerDraws, variants, projected));
    // Variants past a cut-off would have reached down to a few standard deviations below it.
    double edge = (double) mostCopies * fewerDraws / draws;
    int known =
        complete()
            ? fewerDraws
            : (int)
                Math.max(
                    1,
                    edge
                        - 3
                            * Math.sqrt(
                                edge
                                    * (1 - (double) fewerDraws / draws)
                                    * (1 - edge / fewerDraws)));
    return from(cohort, projected, known);
  }

  /** The spectrum whose k-tons stand at index k of an array of draws + 1 numbers. */
  @Internal
  public static Spectrum from(String cohort, double[] byCopies, int mostCopies) {
    SortedMap<Integer, Double> ktons = new TreeMap<>();
    for (int k = 1; k < byCopies.length; k++) {
      if (byCopies[k] > 1e-9) {
        ktons.put(k, byCopies[k]);
      }
    }
    return new Spectrum(cohort, byCopies.length - 1, ktons, mostCopies);
  }
}
