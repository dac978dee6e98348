package dev.rvplan.design.genes;

import dev.rvplan.design.search.PowerModel;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.genes.FittedGene;
import dev.rvplan.model.AncestryShares;
import dev.rvplan.model.Design;
import dev.rvplan.numerics.RandomLattice;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.engine.Correction;
import dev.rvplan.power.engine.Precision;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Some of a study's genes, with all that a worker needs to give each its power at one design.
 *
 * @param fit cut down to those genes
 * @param test at the level that each gene and mask must reach
 * @param draws how many of each gene's distribution
 * @param corrections each mask's: under the study's effects, and then at each step of the ladder of
 *     odds ratios
 */
public record GeneBlock(
    Fit fit,
    AssociationTest test,
    Design design,
    AncestryShares shares,
    int draws,
    List<List<Correction>> corrections) {
  /**
   * A block takes a worker well under a second, and even a small study makes enough to share out.
   */
  private static final int MOST_GENES = 400;

  private static final int LEAST_BLOCKS = 8;
  private static final int DRAWS_IN_ALL = 150_000;
  private static final int LEAST_DRAWS = 61;
  private static final int MOST_DRAWS = 4093;

  /** The blocks of a fit's genes, in order. The result does not depend on where they are cut. */
  public static List<GeneBlock> of(Fit fit, PowerModel model, AssociationTest test, Design design) {
    List<Correction> own = model.corrections(design, Precision.REPORTED);
    List<List<Correction>> corrections = new ArrayList<>(List.of(own));
    for (double ratio : GeneTracer.ladder(model.genes())) {
      corrections.add(
          model
              .with(model.genes().effect().withOddsRatio(ratio))
              .corrections(design, Precision.BRIEF));
    }
    List<FittedGene> genes = fit.genes().genes();
    int draws =
        RandomLattice.pointsUpTo(
            Math.max(LEAST_DRAWS, Math.min(MOST_DRAWS, DRAWS_IN_ALL / genes.size())));
    int size = Math.max(1, Math.min(MOST_GENES, genes.size() / LEAST_BLOCKS));
    return IntStream.iterate(0, from -> from < genes.size(), from -> from + size)
        .mapToObj(
            from -> fit.genes().with(genes.subList(from, Math.min(genes.size(), from + size))))
        .map(
            some -> new GeneBlock(fit.only(some), test, design, model.shares(), draws, corrections))
        .toList();
  }
}
