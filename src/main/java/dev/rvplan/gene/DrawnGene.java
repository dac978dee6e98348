package dev.rvplan.gene;

import dev.rvplan.fit.genes.GeneFacts;
import dev.rvplan.model.FrequencyNodes;
import dev.rvplan.numerics.Special;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One outcome of a {@link GeneDistribution}: a gene's true haplotypes, cell by cell. An entry is a
 * {@link HaplotypeKind} and a count, which need not be whole.
 */
public final class DrawnGene {
  /**
   * A part of a haplotype above this frequency becomes a whole one that is rarer. Below it, parts
   * are rounded at random.
   */
  private static final double FOUNDER = 1e-4;

  /** No entry is given more haplotypes than this; it is moved to a higher frequency instead. */
  private static final double MOST_HAPLOTYPES = 1e9;

  private final int[] kinds;
  private final float[] counts;
  private final int[] ends;
  private final double noise;
  private final GeneFacts facts;

  /** By cell; set as the last step in drawing it. */
  private final double[] cohortFactors;

  DrawnGene(int[] kinds, float[] counts, int[] ends, double noise, GeneFacts facts) {
    this.facts = facts;
    this.kinds = kinds;
    this.counts = counts;
    this.ends = ends;
    this.noise = noise;
    cohortFactors = new double[ends.length];
    Arrays.fill(cohortFactors, 1);
  }

  /** A cell's first entry. */
  public int start(int cell) {
    return cell == 0 ? 0 : ends[cell - 1];
  }

  /** The entry after a cell's last. */
  public int end(int cell) {
    return ends[cell];
  }

  /** An entry's number among the {@link HaplotypeKinds}. */
  public int kind(int entry) {
    return kinds[entry];
  }

  /** An entry's haplotypes in the source's cohort. */
  public double count(int entry) {
    return counts[entry];
  }

  /** The factor by which the follow-up's cohort was drawn to differ from the source's in a cell. */
  public double cohortFactor(int cell) {
    return cohortFactors[cell];
  }

  /** Sets that factor. The share of cases that a gene explains is the same in any cohort. */
  void setCohortFactor(int cell, double factor, @Nullable HaplotypeKinds ifExplains) {
    cohortFactors[cell] = factor;
    for (int entry = start(cell); ifExplains != null && entry < end(cell); entry++) {
      counts[entry] /=
          ifExplains.get(kinds[entry]).origin() == HaplotypeKind.Origin.EXPLAINED
              ? (float) factor
              : 1;
    }
  }

  public GeneFacts facts() {
    return facts;
  }

  /** A standard normal number of its own. */
  public double noise() {
    return noise;
  }

  /** The sum of a value at each node over the variants of some cells, in the follow-up's cohort. */
  public double sum(HaplotypeKinds all, int[] cells, double[] byNode) {
    double sum = 0;
    for (int cell : cells) {
      for (int entry = start(cell); entry < end(cell); entry++) {
        HaplotypeKind kind = all.get(kinds[entry]);
        NodeDistribution many = kind.frequencies();
        if (kind.isHaplotype()) {
          sum +=
              cohortFactors[cell]
                  * counts[entry]
                  * kind.variants()
                  * (many == null ? byNode[kind.node()] : many.mean(byNode));
        }
      }
    }
    return sum;
  }

  /**
   * The gene as a simulation needs it: whole numbers of unlinked variants, each entry at one
   * frequency.
   *
   * @param weight multiplies the haplotypes of a kind
   */
  public DrawnGene whole(HaplotypeKinds all, ToDoubleFunction<HaplotypeKind> weight) {
    GeneEntries whole = new GeneEntries(ends.length);
    double offset = Special.normal(noise);
    for (int cell = 0; cell < ends.length; cell++) {
      for (int entry = start(cell); entry < end(cell); entry++) {
        HaplotypeKind kind = all.get(kinds[entry]);
        double count = counts[entry] * cohortFactors[cell] * weight.applyAsDouble(kind);
        NodeDistribution many = kind.frequencies();
        offset = (offset + Special.GOLDEN) % 1;
        if (!kind.isHaplotype()) {
          whole.add(kinds[entry], count);
        } else if (many == null || (count < 2 && many.mean > FOUNDER)) {
          boolean founder = FrequencyNodes.at(kind.node()) > FOUNDER;
          add(
              whole,
              kind,
              many == null ? kind.node() : many.at(offset),
              founder ? count : Math.floor(count + offset));
        } else {
          // Systematic sampling, since the count already holds the noise of their frequencies.
          double carried = offset;
          for (int place = 0; place < many.size(); place++) {
            carried += count * many.chance(place);
            add(whole, kind, many.first() + place, Math.floor(carried));
            carried -= Math.floor(carried);
          }
        }
      }
      whole.endCell();
    }
    return whole.finish(noise, facts);
  }

  private static void add(GeneEntries whole, HaplotypeKind kind, int node, double count) {
    if (count > 0) {
      double rounded = Special.clamp(Math.rint(count), 1, MOST_HAPLOTYPES);
      int moved =
          rounded == count
              ? node
              : FrequencyNodes.nearest(FrequencyNodes.at(node) * count / rounded);
      whole.add(
          kind.family().withVariants(1).number(moved, kind.layer(), kind.net(), kind.strength()),
          rounded);
    }
  }
}
