package dev.rvplan.design;

import dev.rvplan.fit.Fit;
import dev.rvplan.fit.FittedGene;
import dev.rvplan.model.Design;
import dev.rvplan.numerics.RandomLattice;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.Correction;
import dev.rvplan.power.MaskPower;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Some of a study's genes, with all that a worker needs to give each its power at one design.
 *
 * @param fit cut down to those genes
 * @param test at the level that each gene and mask must reach
 * @param draws how many of each gene's posterior
 * @param corrections each mask's: under the study's effects, and then at each step of the ladder of
 *     odds ratios
 */
public record GeneBlock(
    Fit fit, AssociationTest test, Design design, int draws, List<List<Correction>> corrections) {
  private static final int GENES = 10_000;
  private static final int LEAST_FOR_A_THREAD = 1000;
  private static final int DRAWS_IN_ALL = 150_000;
  private static final int LEAST_DRAWS = 61;
  private static final int MOST_DRAWS = 4093;

  /** The blocks of a fit's genes, in order. The result does not depend on where they are cut. */
  static List<GeneBlock> of(
      Fit fit, Masks masks, GenePower model, AssociationTest test, Design design) {
    List<List<Correction>> corrections =
        new ArrayList<>(List.of(model.ownCorrections(design, MaskPower.Grade.REPORTED)));
    for (double ratio : GeneTracer.ladder(masks)) {
      corrections.add(
          model
              .with(masks.effect().withOddsRatio(ratio))
              .ownCorrections(design, MaskPower.Grade.BRIEF));
    }
    List<FittedGene> genes = fit.genes().genes();
    int draws =
        RandomLattice.pointsUpTo(
            Math.max(
                LEAST_DRAWS,
                Math.min(MOST_DRAWS, DRAWS_IN_ALL / genes.size() / masks.models.size())));
    // Where genes differ only in their rate, nearly all the work is shared.
    int count = masks.lead().byRate() ? 1 : (genes.size() + GENES - 1) / GENES;
    return IntStream.range(0, count)
        .mapToObj(block -> cut(genes, block, count))
        .map(own -> new GeneBlock(fit.only(own), test, design, draws, corrections))
        .toList();
  }

  /** Each gene's power, under the question that the design answers. */
  public List<RegionPower> powers(Question question) {
    List<FittedGene> genes = fit.genes().genes();
    // A laptop's runner keeps to one thread for a small file, whose genes may still be many.
    int parts =
        Math.max(
            1,
            Math.min(
                Runtime.getRuntime().availableProcessors(), genes.size() / LEAST_FOR_A_THREAD));
    return IntStream.range(0, parts)
        .parallel()
        .mapToObj(
            part ->
                new RegionPowers(this, masks(question))
                    .of(cut(genes, part, parts), question.detectablePower()))
        .flatMap(List::stream)
        .toList();
  }

  /** Power against cumulative frequency in each mask, were that frequency known exactly. */
  List<RegionPower.InMask> knownGenes(Question question) {
    return new RegionPowers(this, masks(question).ofKnownGenes()).ofKnownGenes();
  }

  private Masks masks(Question question) {
    return Masks.of(fit, question.testing(), test);
  }

  private static List<FittedGene> cut(List<FittedGene> genes, int part, int parts) {
    return genes.subList(part * genes.size() / parts, (part + 1) * genes.size() / parts);
  }
}
