package dev.rvplan.fit.spectrum;

import dev.rvplan.calling.FalseCalls;
import dev.rvplan.model.CopyCounts;
import dev.rvplan.model.Draws;
import dev.rvplan.model.FrequencyLaw;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.numerics.LogitGrid;
import dev.rvplan.numerics.Special;
import dev.rvplan.pilot.AlleleCountBins;
import dev.rvplan.pilot.Spectrum;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The map from a rate measure to a pilot's expected variants in each {@link AlleleCountBins class}.
 * It is linear, so the chances at each frequency are worked out once and serve every step of a fit.
 *
 * <p>In a large pilot, the classes end far below the MAFs that tests reach. Further rows then weigh
 * the variants around a few larger counts, with bell-shaped weights that any grid can integrate.
 */
final class SpectrumKernel {
  /** The further rows' first count, the log of their ratio, and their deviation in log copies. */
  private static final double FIRST_BELL = 400;

  private static final double BELL_STEP = 1.2;
  private static final double BELL_WIDTH = 0.5;

  /** Past this frequency, it matters which allele is the reference. */
  private static final double COMMONEST_BELL = 0.08;

  private final double[] bells;
  private final LogitGrid grid;
  private final double[][] chances;
  private final double[] background;
  private final int classes;
  private final double mostConcentration;

  /**
   * The kernel of the copies in one cohort, or in several pooled.
   *
   * @param knownCopies the largest count up to which the spectrum is known
   */
  SpectrumKernel(
      List<Draws> cohorts,
      List<FrequencyLaw> laws,
      int knownCopies,
      FalseCalls falseCalls,
      int ploidy,
      double givenConcentration) {
    long draws = cohorts.stream().mapToLong(Draws::count).sum();
    classes =
        Math.max(
            1,
            Math.min(
                AlleleCountBins.ALL, AlleleCountBins.within((int) Math.min(knownCopies, draws))));
    int most = AlleleCountBins.most(classes - 1);
    mostConcentration = Math.max(givenConcentration, 1000.0 + 100.0 * draws);
    // Sums over classes are smoother than single counts, and a fit needs only six digits.
    grid = CopyCounts.gridFor(mostConcentration, draws, most / 2, laws);
    double top =
        Math.min(
            COMMONEST_BELL * cohorts.stream().mapToDouble(Draws::read).sum(),
            knownCopies * Math.exp(-3 * BELL_WIDTH));
    bells =
        DoubleStream.iterate(FIRST_BELL, bell -> bell <= top, bell -> bell * Math.exp(BELL_STEP))
            .toArray();
    chances = new double[classes + 1 + bells.length][grid.size()];
    List<CopyCounts> counts =
        cohorts.stream().map(cohort -> new CopyCounts(cohort, Draws.NONE, most)).toList();
    double[] own = new double[most + 1];
    for (int node = 0; node < grid.size(); node++) {
      double[] pooled = new double[most + 1];
      double seen =
          counts.get(0).fill(laws.get(0), grid.frequency(node), grid.complement(node), pooled);
      for (int cohort = 1; cohort < counts.size(); cohort++) {
        seen +=
            pooled[0]
                * counts
                    .get(cohort)
                    .fill(laws.get(cohort), grid.frequency(node), grid.complement(node), own);
        convolve(pooled, own);
      }
      for (int k = 1; k <= most; k++) {
        chances[AlleleCountBins.of(k)][node] += pooled[k];
        seen -= pooled[k];
      }
      chances[classes][node] = seen > 1e-9 ? seen : 0;
      double mean = 0;
      for (int cohort = 0; cohort < cohorts.size(); cohort++) {
        double odds = laws.get(cohort).ratio(grid.frequency(node)) * grid.frequency(node);
        mean += cohorts.get(cohort).read() * odds / (odds + grid.complement(node));
      }
      for (int bell = 0; bell < bells.length && mean > 10; bell++) {
        chances[classes + 1 + bell][node] = weight(bell, mean - 0.5, 1 / mean);
      }
    }
    background = new double[chances.length];
    double[] terms = Special.poissonTerms(falseCalls.rate() * draws / ploidy, most);
    for (int k = 1; k <= most; k++) {
      background[AlleleCountBins.of(k)] += falseCalls.sites() * terms[k];
    }
  }

  /**
   * A bell's mean weight of counts whose logarithms have this variance around that of the copies.
   */
  private double weight(int bell, double copies, double blur) {
    double variance = BELL_WIDTH * BELL_WIDTH + blur;
    return BELL_WIDTH
        / Math.sqrt(variance)
        * Math.exp(-Math.pow(Math.log(copies / bells[bell]), 2) / (2 * variance));
  }

  private static void convolve(double[] into, double[] other) {
    int last = other.length - 1;
    while (last > 1 && other[last] < 1e-15 * other[1]) {
      last--;
    }
    for (int k = into.length - 1; k >= 0; k--) {
      double sum = 0;
      for (int j = 0; j <= Math.min(k, last); j++) {
        sum += into[k - j] * other[j];
      }
      into[k] = sum;
    }
  }

  /**
   * The number of classes. In every array one entry for all larger counts follows, and then the
   * bells.
   */
  int classes() {
    return classes;
  }

  double mostConcentration() {
    return mostConcentration;
  }

  /** The variants that false calls add to each class. */
  double[] background() {
    return background.clone();
  }

  /** The true variants in each class. */
  double[] expected(RateMeasure measure) {
    double[] weights = measure.weights(grid);
    double[] expected = new double[chances.length];
    for (int index = 0; index < expected.length; index++) {
      double sum = 0;
      for (int node = 0; node < weights.length; node++) {
        sum += weights[node] * chances[index][node];
      }
      expected[index] = sum;
    }
    return expected;
  }

  /** A spectrum in this kernel's classes. */
  double[] classify(Spectrum spectrum) {
    double[] counts = new double[chances.length];
    spectrum
        .ktons()
        .forEach(
            (k, variants) -> {
              counts[Math.min(classes, AlleleCountBins.of(k))] += variants;
              for (int bell = 0; bell < bells.length; bell++) {
                counts[classes + 1 + bell] += variants * weight(bell, k, 0);
              }
            });
    return counts;
  }
}
