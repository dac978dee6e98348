package dev.rvplan.fit;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Interval;
import dev.rvplan.common.Words;
import dev.rvplan.model.Effect;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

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

  /** Refuses names that are not among the genes. */
  public void requireGenes(String key, List<String> wanted) {
    Set<String> names =
        wanted.isEmpty()
            ? Set.of()
            : genes.stream().map(FittedGene::name).collect(Collectors.toSet());
    for (String name : wanted) {
      if (!names.contains(name)) {
        List<String> namesakes =
            genes.stream()
                .filter(gene -> gene.counted().symbol().equals(name))
                .map(FittedGene::name)
                .toList();
        if (!namesakes.isEmpty()) {
          throw new BadInputException(
              key
                  + " names "
                  + Words.quote(name)
                  + ", a symbol that several genes share; write the id of the one that you mean, of"
                  + " "
                  + Words.list(namesakes));
        }
        throw new BadInputException(
            key
                + " names "
                + Words.quote(name)
                + ", which is not among the regions; the nearest is "
                + Words.quote(Words.nearest(name, new TreeSet<>(names))));
      }
    }
  }

  /** Some of the masks, and no alleles in the genes that are not covered. */
  public GeneFit covering(Predicate<String> maskNames, Predicate<String> covered) {
    List<Integer> kept =
        IntStream.range(0, masks.size())
            .filter(mask -> maskNames.test(masks.get(mask).name()))
            .boxed()
            .toList();
    GeneRate nothing = new GeneRate(0, 0, false, 0);
    List<FittedGene> seen =
        genes.stream()
            .map(
                gene -> {
                  boolean inside = covered.test(gene.name());
                  return new FittedGene(
                      gene.counted()
                          .with(
                              inside ? kept.stream().map(gene.counted()::in).toList() : List.of()),
                      kept.stream()
                          .map(mask -> inside ? gene.rates().get(mask) : nothing)
                          .toList());
                })
            .toList();
    List<Integer> groups = kept.stream().map(mask -> masks.get(mask).group()).toList();
    return new GeneFit(
        seen,
        IntStream.range(0, kept.size())
            .mapToObj(
                index -> {
                  MaskFit mask = masks.get(kept.get(index));
                  return mask.with(mask.spec(), groups.indexOf(mask.group()))
                      .withShares(seen.stream().map(gene -> gene.rates().get(index)).toList());
                })
            .toList(),
        reference);
  }

  /** The variants of all masks in a study of a usual size, by which masks are weighed. */
  public double variants() {
    return masks.stream().mapToDouble(MaskFit::variants).sum();
  }

  GeneFit withEffects(List<Effect> effects) {
    return new GeneFit(
        genes,
        IntStream.range(0, masks.size())
            .mapToObj(
                index -> {
                  MaskFit mask = masks.get(index);
                  MaskSpec spec = mask.spec();
                  return mask.with(
                      new MaskSpec(spec.name(), spec.kind(), spec.rarity(), effects.get(index)),
                      mask.group());
                })
            .toList(),
        reference);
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
