package dev.rvplan.gene;

import dev.rvplan.model.FrequencyNodes;
import dev.rvplan.numerics.Special;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A distribution of frequencies over a run of {@link FrequencyNodes}. */
public final class NodeDistribution {
  private static final int GUIDES = 64;

  /** The sum of the weights that it was made from. */
  final double total;

  final double mean;
  final double variance;

  /** The first two moments, with frequencies past the cap counted as 0. */
  final double rareMean;

  final double rareSquare;

  /** The node of the variant that the middle allele belongs to. */
  final int typicalNode;

  /** Its number among the {@link HaplotypeKinds}, once it has one. */
  int number = -1;

  private final int first;
  private final double[] cumulative;
  private final int[] guides = new int[GUIDES];
  private @Nullable NodeDistribution sizeBiased;

  /** The law of the weights from one node up to another; the cap is a number of nodes. */
  NodeDistribution(double[] weights, int from, int to, int cap) {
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
    int middle = from;
    for (double alleles = 0; middle < to - 1; middle++) {
      alleles += weights[middle] * FrequencyNodes.at(middle);
      if (alleles >= sums[1] / 2) {
        break;
      }
    }
    typicalNode = middle;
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

  /**
   * The law with its frequencies multiplied. Each is split between two nodes, and keeps its mean.
   */
  NodeDistribution moved(double factor, int cap) {
    int last = FrequencyNodes.COUNT - 1;
    int from =
        Math.max(0, Math.min(last, FrequencyNodes.upTo(factor * FrequencyNodes.at(first))) - 1);
    double[] weights = new double[last + 1];
    int below = from;
    for (int i = 0; i < cumulative.length; i++) {
      double frequency =
          Special.clamp(
              factor * FrequencyNodes.at(first + i), FrequencyNodes.at(0), FrequencyNodes.at(last));
      while (below < last - 1 && FrequencyNodes.at(below + 1) <= frequency) {
        below++;
      }
      double above =
          (frequency - FrequencyNodes.at(below))
              / (FrequencyNodes.at(below + 1) - FrequencyNodes.at(below));
      weights[below] += (1 - above) * chance(i);
      weights[below + 1] += above * chance(i);
    }
    return new NodeDistribution(weights, from, below + 2, cap);
  }

  public int first() {
    return first;
  }

  public int size() {
    return cumulative.length;
  }

  /** That of the node so many places after the first. */
  public double chance(int place) {
    return Math.min(1, cumulative[place]) - (place == 0 ? 0 : cumulative[place - 1]);
  }

  /** The law of the variant that a random allele belongs to. */
  NodeDistribution sizeBiased() {
    if (sizeBiased == null) {
      double[] weights = new double[first + cumulative.length];
      for (int i = 0; i < cumulative.length; i++) {
        weights[first + i] = chance(i) * FrequencyNodes.at(first + i);
      }
      sizeBiased = new NodeDistribution(weights, first, weights.length, 0);
    }
    return sizeBiased;
  }

  /** The mean of a value at each node. */
  double mean(double[] byNode) {
    double sum = 0;
    for (int i = 0; i < cumulative.length; i++) {
      sum += chance(i) * byNode[first + i];
    }
    return sum;
  }
}
