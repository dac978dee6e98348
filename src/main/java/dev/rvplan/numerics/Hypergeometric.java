package dev.rvplan.numerics;

import org.apache.commons.statistics.distribution.HypergeometricDistribution;

/** Spreads a count over the outcomes of drawing a subsample without replacement. */
public final class Hypergeometric {
  private static final double NEGLIGIBLE = 1e-16;

  private Hypergeometric() {}

  /**
   * Adds weight × P(x of the marked items are among those drawn) to into[x], for every x that the
   * array has room for. One exact term at the mode and a recurrence keep this quick for biobanks.
   */
  public static void spread(int population, int marked, int drawn, double weight, double[] into) {
    int mode = (int) ((drawn + 1.0) * (marked + 1.0) / (population + 2.0));
    double top = HypergeometricDistribution.of(population, marked, drawn).probability(mode);
    double rest = population - marked - drawn;
    double term = top;
    for (int x = mode; x < into.length && term > NEGLIGIBLE; x++) {
      into[x] += weight * term;
      term *= (marked - x) * (double) (drawn - x) / ((x + 1) * (rest + x + 1));
    }
    term = top;
    for (int x = mode; x > 0 && term > NEGLIGIBLE; x--) {
      term *= x * (rest + x) / ((marked - x + 1.0) * (drawn - x + 1));
      if (x <= into.length) {
        into[x - 1] += weight * term;
      }
    }
  }
}
