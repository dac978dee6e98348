package dev.rvplan.gene;

import dev.rvplan.model.EffectDistribution;
import dev.rvplan.model.FrequencyNodes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Haplotypes that every design and test treats alike.
 *
 * @param family what it shares with those that differ only in frequency and effect
 * @param layer the place of its {@link EffectLayer} in its cell
 * @param net its alleles that have the odds ratio, less those that have its inverse
 * @param strength its gene's, from the {@link EffectDistribution}
 * @param node its frequency's place among the {@link FrequencyNodes}
 * @param frequencies if it stands for many haplotypes, the distribution of theirs
 */
public record HaplotypeKind(
    HaplotypeKinds.Family family,
    int layer,
    int net,
    double strength,
    int node,
    @Nullable NodeDistribution frequencies) {
  /** How it came to be in a gene. */
  public enum Origin {
    /** The pilot or the reference has it. */
    SEEN,
    UNSEEN,
    /** It is no haplotype: its count is the gene's share of the rate measure. */
    SIZE,
    /** New mutations: its count is their rate. */
    MUTATION,
    /**
     * The private alleles of the cases that a gene explains: its count is the cell's part of them.
     */
    EXPLAINED
  }

  /** Whether its count is one of haplotypes in the population. */
  public boolean isHaplotype() {
    return family.origin == Origin.SEEN || family.origin == Origin.UNSEEN;
  }

  public int cell() {
    return family.cell;
  }

  /** The variants on each. */
  public int variants() {
    return family.variants;
  }

  public Origin origin() {
    return family.origin;
  }

  /** Its frequency in each ancestry, over that in the whole follow-up; empty without ancestries. */
  public List<Double> spread() {
    return family.spread;
  }

  /** That of one ancestry. */
  public double spread(int ancestry) {
    return family.spread.isEmpty() ? 1 : family.spread.get(ancestry);
  }

  /** The number of the kind that differs only in having one frequency. */
  public int at(int otherNode) {
    return family.number(otherNode, layer, net, strength);
  }
}
