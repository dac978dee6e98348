package dev.rvplan.simulate;

import dev.rvplan.model.FrequencyNodes;

/**
 * One draw from a gene's posterior in one mask: its true haplotypes, with their frequencies and
 * effects. One entry may stand for several haplotypes, and for a number that is not whole.
 */
public final class DrawnGene {
  /**
   * The most alleles by which those of the odds ratio outnumber the opposite ones, or fall short.
   */
  public static final int MOST_NET = 8;

  private final int[] kinds;
  private final float[] counts;
  private final int seen;
  private double share;
  private final double rare;
  private double shift;
  private final double noise;

  DrawnGene(
      int[] kinds,
      float[] counts,
      int seen,
      double share,
      double rare,
      double shift,
      double noise) {
    this.rare = rare;
    this.kinds = kinds;
    this.counts = counts;
    this.seen = seen;
    this.share = share;
    this.shift = shift;
    this.noise = noise;
  }

  /**
   * The last step in drawing it: multiplies the entries on so many nodes by the cohort's factor.
   */
  void scale(int nodes, double factor) {
    scale(kinds, counts, nodes, factor);
    share *= factor;
    shift = factor;
  }

  static void scale(int[] kinds, float[] counts, int nodes, double factor) {
    for (int entry = 0; factor != 1 && entry < counts.length; entry++) {
      counts[entry] *= (float) (nodeOf(kinds[entry]) < nodes ? factor : 1);
    }
  }

  static int kind(int node, int net, int variants) {
    return (Math.max(-MOST_NET, Math.min(MOST_NET, net)) << 24) + (variants << 16) + node;
  }

  static int nodeOf(int kind) {
    return kind & 0xFFFF;
  }

  static int variantsOf(int kind) {
    return kind >> 16 & 0xFF;
  }

  public int size() {
    return kinds.length;
  }

  /** How many of the entries, the first, the pilot saw. */
  public int seen() {
    return seen;
  }

  /** An entry's place among the {@link FrequencyNodes}. */
  public int node(int entry) {
    return nodeOf(kinds[entry]);
  }

  /** Its alleles that have the odds ratio, less those that have its inverse. */
  public int net(int entry) {
    return kinds[entry] >> 24;
  }

  /** The variants on each of its haplotypes. */
  public int variants(int entry) {
    return variantsOf(kinds[entry]);
  }

  public double count(int entry) {
    return counts[entry];
  }

  /** The sum over its variants of a value at each node. */
  public double sum(double[] byNode) {
    double sum = 0;
    for (int entry = 0; entry < kinds.length; entry++) {
      sum += count(entry) * variants(entry) * byNode[node(entry)];
    }
    return sum;
  }

  /** The same sum over its haplotypes, however many variants each carries. */
  public double sumOfHaplotypes(double[] byNode) {
    double sum = 0;
    for (int entry = 0; entry < kinds.length; entry++) {
      sum += count(entry) * byNode[node(entry)];
    }
    return sum;
  }

  /** The gene's share of the mask's rate measure. */
  public double share() {
    return share;
  }

  /** The cumulative frequency of its rare alleles, before the {@link #shift}. */
  public double rare() {
    return rare;
  }

  /** The factor by which the follow-up's cohort was drawn to differ from the source. */
  public double shift() {
    return shift;
  }

  /** A standard normal number of its own. */
  public double noise() {
    return noise;
  }

  /**
   * The gene with whole numbers of haplotypes, moved to the frequencies that keep their sum, and
   * one variant on each.
   */
  public DrawnGene whole() {
    int[] moved = new int[kinds.length];
    float[] whole = new float[kinds.length];
    for (int entry = 0; entry < kinds.length; entry++) {
      whole[entry] = Math.max(1, Math.round(counts[entry]));
      moved[entry] =
          kind(
              whole[entry] == counts[entry]
                  ? node(entry)
                  : FrequencyNodes.nearest(
                      FrequencyNodes.at(node(entry)) * counts[entry] / whole[entry]),
              net(entry),
              1);
    }
    return new DrawnGene(moved, whole, seen, share, rare, shift, noise);
  }
}
