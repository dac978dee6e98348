package dev.rvplan.pilot;

import dev.rvplan.common.Warning;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * What another cohort says of each gene.
 *
 * @param file its name, for messages
 * @param people how many it is from; 0 for a plain table, which counts no variants
 * @param listsGenes whether its genes are the study's regions
 * @param located whether it says which genes are on autosomes
 * @param columns what each gene's figures are for: classes of variant, names of masks, or the empty
 *     string for whichever mask the study has; none if it has no frequencies
 * @param mutationRates where those are from, in a phrase; empty if it has none
 * @param withX whether the study counts the genes on X
 * @param warnings what had to be assumed in reading it
 */
public record GeneReference(
    String file,
    int people,
    boolean listsGenes,
    boolean located,
    List<String> columns,
    List<Entry> genes,
    String mutationRates,
    boolean withX,
    List<Warning> warnings)
    implements Serializable {
  /** What the name of a value starts with if it is a mutation rate; a class or a mask follows. */
  public static final String RATE = "mu/";

  /** Where a gene lies. */
  public enum Chromosome {
    AUTOSOME,
    X,
    PSEUDOAUTOSOMAL,
    OTHER
  }

  /**
   * One gene, with figures for each column. Its name or its id may be empty.
   *
   * @param values its mutation rates, effects and scores. Each goes by its column's key, and then
   *     by a slash and the mask's if it is for one mask
   */
  public record Entry(
      String name,
      String id,
      Chromosome chromosome,
      List<Figures> figures,
      Map<String, Double> values)
      implements Serializable {
    public boolean hasRate() {
      return values.keySet().stream().anyMatch(key -> key.startsWith(RATE));
    }
  }

  /**
   * A gene's figures in one column; each is negative if it is not given.
   *
   * @param expected the variants that its mutation rate would give without selection
   * @param frequency the cumulative frequency of its rare alleles, apart from the commonest
   * @param commonest the frequency of its commonest allele
   */
  public record Figures(double variants, double expected, double frequency, double commonest)
      implements Serializable {
    public static final Figures NONE = ofFrequency(-1);

    /** All that a plain table says. */
    public static Figures ofFrequency(double frequency) {
      return new Figures(-1, -1, frequency, -1);
    }

    public boolean given() {
      return variants >= 0 || frequency >= 0;
    }
  }

  /** Whether it holds the user's own frequencies, and is no constraint table. */
  public boolean plain() {
    return people == 0;
  }

  /** Whether the study leaves a gene out for its chromosome. */
  public boolean leavesOut(Entry gene) {
    return gene.chromosome() == Chromosome.OTHER
        || (!withX && gene.chromosome() != Chromosome.AUTOSOME);
  }

  /** Whether any gene has a value in a column, for any mask. */
  public boolean has(String key) {
    return genes.stream()
        .flatMap(gene -> gene.values().keySet().stream())
        .anyMatch(own -> own.equals(key) || own.startsWith(key + "/"));
  }
}
