package dev.rvplan.fit;

import dev.rvplan.common.Interval;
import java.io.Serializable;
import java.util.List;

/**
 * The genes of a study, in each of its masks.
 *
 * @param masks one without a name if the study has none
 * @param reference the name of the reference's file, or empty
 */
public record GeneFit(List<FittedGene> genes, List<MaskFit> masks, String reference)
    implements Serializable {
  public static final GeneFit NONE = new GeneFit(List.of(), List.of(), "");

  public boolean masked() {
    return !masks.isEmpty() && !masks.get(0).spec().name().isEmpty();
  }

  /** Whether anything is known of a gene's own alleles, beyond its size. */
  public boolean knowsAlleles() {
    return !reference.isEmpty() || masks.get(0).pilot().count() > 0;
  }

  /** Whether the follow-up is allowed to differ from the source by more than sampling. */
  public boolean allowsForCohorts() {
    return masks.stream()
        .map(MaskFit::allowance)
        .anyMatch(
            each -> masks.get(0).pilot().count() > 0 ? each.pilot() > 0 : each.frequency() > 0);
  }

  /** A gene's expected variants on one chromosome, over all masks. */
  public Interval mass(FittedGene gene) {
    double[] sums = new double[3];
    for (int mask = 0; mask < masks.size(); mask++) {
      Interval share = gene.rates().get(mask).interval();
      double mass = masks.get(mask).measure().mass();
      sums[0] += mass * share.estimate();
      sums[1] += mass * share.low();
      sums[2] += mass * share.high();
    }
    return new Interval(sums[0], sums[1], sums[2]);
  }

  GeneFit forMix(Shares shares, boolean unseen) {
    return new GeneFit(
        genes, masks.stream().map(mask -> mask.forMix(shares, unseen)).toList(), reference);
  }

  GeneFit withoutCopies() {
    return new GeneFit(genes, masks.stream().map(MaskFit::withoutCopies).toList(), reference);
  }

  public GeneFit with(List<FittedGene> others) {
    return new GeneFit(others, masks, reference);
  }

  /** The same for a report, which needs no gene's haplotypes. */
  public GeneFit withoutHaplotypes() {
    return with(
        genes.stream()
            .map(gene -> new FittedGene(gene.counted().withoutHaplotypes(), gene.rates()))
            .toList());
  }
}
