package dev.rvplan.pilot;

import java.io.Serializable;
import java.util.List;

/**
 * What another cohort says of each gene.
 *
 * @param file its name, for messages
 * @param people how many it is from; 0 for a plain table, which counts no variants
 * @param listsGenes whether its genes are the study's regions
 * @param located whether it says which genes are on autosomes
 * @param columns what each gene's figures are for: classes of variant, names of masks, or the empty
 *     string for whichever mask the study has
 */
public record GeneReference(
    String file,
    int people,
    boolean listsGenes,
    boolean located,
    List<String> columns,
    List<Entry> genes)
    implements Serializable {

  /** One gene, with figures for each column. Its name or its id may be empty. */
  public record Entry(String name, String id, boolean autosomal, List<Figures> figures)
      implements Serializable {}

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
}
