package dev.rvplan.simulate;

import dev.rvplan.model.FrequencyNodes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A distribution of frequencies over a run of {@link FrequencyNodes}. */
final class NodeLaw {
  private static final int GUIDES = 64;

  /** The sum of the weights that it was made from. */
  final double total;

  final double mean;
  final double variance;

  /** The first two moments, with frequencies past the cap counted as 0. */
  final double rareMean;

  final double rareSquare;

  private final int first;
  private final double[] cumulative;
  private final int[] guides = new int[GUIDES];
  private @Nullable NodeLaw sizeBiased;

  /** The law of the weights from one node up to another; the cap is a number of nodes. */
  NodeLaw(double[] weights, int from, int to, int cap) {
    first = from;
    cumulative = new double[to - from];
    double[] sums = new double[5];
    for (int node = from; node < to; node++) {
      double frequency = FrequencyNodes.at(node);
      sums[0] += weights[node];
      for (int part = 1; part < (node < cap ? 5 : 3); part++) {
        sums[part] += weights[node] * (part % 2 == 1 ? frequency : frequency * frequency);
      }
      cumulative[node - from] = sums[0];
    }
    total = Math.max(sums[0], Double.MIN_NORMAL);
    mean = sums[1] / total;
    variance = Math.max(0, sums[2] / total - mean * mean);
    rareMean = sums[3] / total;
    rareSquare = sums[4] / total;
    Arrays.setAll(cumulative, i -> i == cumulative.length - 1 ? 2 : cumulative[i] / total);
    for (int guide = 0, at = 0; guide < GUIDES; guide++) {
      while (cumulative[at] <= (double) guide / GUIDES) {
        at++;
      }
      guides[guide] = at;
    }
  }

  /** The node at a quantile. */
  int at(double quantile) {
    int at = guides[Math.min(GUIDES - 1, (int) (quantile * GUIDES))];
    while (cumulative[at] <= quantile) {
      at++;
    }
    return first + at;
  }

  /** The law of the variant that a random allele belongs to. */
  NodeLaw sizeBiased() {
    if (sizeBiased == null) {
      double[] weights = new double[first + cumulative.length];
      for (int i = 0; i < cumulative.length; i++) {
        weights[first + i] =
            (Math.min(1, cumulative[i]) - (i == 0 ? 0 : cumulative[i - 1]))
                * FrequencyNodes.at(first + i);
      }
      sizeBiased = new NodeLaw(weights, first, weights.length, 0);
    }
    return sizeBiased;
  }
}
