package dev.rvplan.model;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.RegularizedBeta;

/**
 * The frequencies at which a gene's variants are placed: 5% apart where one allele can decide a
 * gene's power, and further apart below.
 */
public final class FrequencyNodes {
  private static final double[] EDGES =
      DoubleStream.iterate(
              1e-10,
              edge -> edge < 0.95,
              edge -> edge * Math.exp(edge < 1e-7 ? 0.5 : edge < 3e-4 ? 0.1 : 0.05))
          .toArray();

  public static final int COUNT = EDGES.length - 1;

  private static final double[] MIDDLES =
      IntStream.range(0, COUNT)
          .mapToDouble(node -> Math.sqrt(EDGES[node] * EDGES[node + 1]))
          .toArray();

  private FrequencyNodes() {}

  public static double at(int node) {
    return MIDDLES[node];
  }

  /** The node that stands for a frequency, or the one at that end. */
  public static int nearest(double frequency) {
    int found = Arrays.binarySearch(EDGES, frequency);
    return Math.max(0, Math.min(COUNT - 1, found >= 0 ? found : -found - 2));
  }

  /** How many nodes lie at or below a frequency. */
  public static int upTo(double frequency) {
    int node = nearest(frequency);
    return at(node) <= frequency ? node + 1 : node;
  }

  /**
   * The variants that each node stands for. The lowest also takes the alleles of all rarer ones.
   */
  public static double[] weights(RateMeasure measure) {
    double[] weights = new double[COUNT];
    for (BetaProcess part : measure.components()) {
      double logScale = part.logScale();
      double discount = part.discount();
      for (int node = 0; node < COUNT; node++) {
        weights[node] +=
            Math.log(EDGES[node + 1] / EDGES[node])
                * Math.exp(
                    logScale
                        - discount * Math.log(at(node))
                        + (part.concentration() + discount - 1) * Math.log1p(-at(node)));
      }
      weights[0] +=
          part.mass() * RegularizedBeta.value(EDGES[0], 1 - discount, part.shape()) / at(0);
    }
    return weights;
  }

  /** The cumulative frequency of a measure's variants up to a limit. */
  public static double frequencyUpTo(RateMeasure measure, double limit) {
    double[] weights = weights(measure);
    return IntStream.range(0, upTo(limit)).mapToDouble(node -> weights[node] * at(node)).sum();
  }
}
