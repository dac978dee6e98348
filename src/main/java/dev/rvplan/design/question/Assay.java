package dev.rvplan.design.question;

import dev.rvplan.fit.Fit;
import dev.rvplan.fit.genes.GeneFit;
import java.io.Serializable;
import java.util.List;
import java.util.Set;

/**
 * What an assay covers. Its prices, calling rule and depths stand in the rest of its question.
 *
 * @param masks the names of those that it covers; empty for all
 * @param genes the same for genes
 * @param territory in a study without genes, its share of the pilot's variants
 * @param best if above 0, it is a panel of so many genes, which earlier results choose
 */
public record Assay(List<String> masks, List<String> genes, double territory, int best)
    implements Serializable {
  public static final Assay EVERYTHING = new Assay(List.of(), List.of(), 1, 0);

  /** The panel, once its genes are chosen. */
  public Assay of(List<String> chosen) {
    return new Assay(masks, chosen, territory, best);
  }

  /**
   * The fit as the assay sees it. Genes that it misses stay, without alleles, so that the mean
   * power of every assay is over the same genes.
   */
  public Fit cover(Fit fit) {
    if (equals(EVERYTHING)) {
      return fit;
    }
    if (!fit.hasRegions()) {
      return fit.scaled(territory);
    }
    GeneFit all = fit.genes();
    all.requireGenes("the assay's genes", genes);
    Set<String> wanted = Set.copyOf(genes);
    GeneFit covered =
        all.covering(
            name -> masks.isEmpty() || masks.contains(name),
            name -> wanted.isEmpty() || wanted.contains(name));
    Fit seen =
        fit.scaled(Math.min(1, covered.variants() / all.variants()))
            .withGenes(covered, fit.warnings());
    return seen.effects().isEmpty() ? seen : seen.withEffects((mask, effect) -> effect);
  }

  /** How many of a fit's genes it tests. */
  public int tested(GeneFit fit) {
    return Math.min(
        best > 0 ? best : Integer.MAX_VALUE,
        genes.isEmpty() ? fit.genes().size() : Set.copyOf(genes).size());
  }
}
