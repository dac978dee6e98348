package dev.rvplan.design.search;

import dev.rvplan.fit.genes.FittedGene;
import dev.rvplan.fit.genes.GeneFacts;
import dev.rvplan.fit.genes.GeneRate;
import dev.rvplan.gene.DrawnGene;
import dev.rvplan.gene.GeneDistribution;
import dev.rvplan.gene.GenePosterior;
import dev.rvplan.numerics.Probits;
import dev.rvplan.numerics.RandomLattice;
import dev.rvplan.numerics.Special;
import dev.rvplan.power.engine.GenePower;
import dev.rvplan.power.engine.Precision;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Draws of the genes that a study is about, on which designs are compared. They are sorted by their
 * power in a usual design, so that evenly spaced ones are a stratified sample, and the work of a
 * search hardly grows with the number of genes.
 */
public final class GeneSample {
  public static final int MOST_DRAWS = 16_384;
  private static final int MOST_OF_ONE_GENE = 8191;

  /**
   * The chance of any discovery is not linear in a gene's power, so each gene needs a few draws.
   */
  private static final int FEW = 5;

  private record Draw(DrawnGene gene, double probit) {}

  private static final Comparator<Draw> BY_POWER = Comparator.comparingDouble(Draw::probit);

  public final GenePosterior posterior;

  /** The genes that it stands for. */
  final List<FittedGene> genes;

  private final boolean byGene;
  private final List<List<Draw>> ofEachGene = new ArrayList<>();
  private final List<DrawnGene> sorted;
  private final Map<Integer, List<List<DrawnGene>>> thinned = new HashMap<>();

  /**
   * Draws the sample.
   *
   * @param usual the power by which the draws are sorted
   * @param byGene whether each gene's draws are to be kept together
   */
  GeneSample(
      GenePosterior posterior,
      GenePower usual,
      List<FittedGene> genes,
      boolean byGene,
      int mostDraws) {
    this.posterior = posterior;
    this.genes = genes;
    this.byGene = byGene;
    List<FittedGene> taken =
        evenlySpaced(
            genes.stream()
                .sorted(Comparator.comparingDouble(gene -> gene.rates().get(0).share()))
                .toList(),
            mostDraws / (byGene ? FEW : 1));
    int each =
        posterior.drawsHaplotypes()
            ? RandomLattice.pointsUpTo(Math.min(MOST_OF_ONE_GENE, mostDraws / taken.size()))
            : 1;
    for (FittedGene gene : taken) {
      int place = ofEachGene.size();
      List<Draw> own = new ArrayList<>(each);
      for (DrawnGene drawn :
          posterior.of(gene).draw(each, place, (place + 0.5) * Special.GOLDEN % 1)) {
        double best = Probits.NEVER;
        for (int mask = 0; each * taken.size() > 1 && mask < posterior.model().masks(); mask++) {
          best = Math.max(best, usual.probit(mask, drawn, Precision.RANK, false));
        }
        own.add(new Draw(drawn, best));
      }
      ofEachGene.add(own);
    }
    sorted = inOrder(ofEachGene.stream().flatMap(List::stream));
  }

  private static List<DrawnGene> inOrder(Stream<Draw> draws) {
    return draws.sorted(BY_POWER).map(Draw::gene).toList();
  }

  private static <T> List<T> evenlySpaced(List<T> all, int most) {
    return all.size() <= most
        ? all
        : IntStream.range(0, most)
            .mapToObj(i -> all.get((int) ((i + 0.5) * all.size() / most)))
            .toList();
  }

  /** The draw at a place from 0 to 1. */
  public DrawnGene at(double place) {
    return sorted.get((int) (place * sorted.size()));
  }

  /** About so many draws, in groups that each stand for as many genes. */
  List<List<DrawnGene>> thinned(int most) {
    return thinned.computeIfAbsent(
        most,
        key -> {
          if (!byGene) {
            return List.of(evenlySpaced(sorted, most));
          }
          List<List<Draw>> kept =
              evenlySpaced(
                  ofEachGene.stream()
                      .sorted(
                          Comparator.comparingDouble(
                              own -> own.stream().mapToDouble(Draw::probit).sum()))
                      .toList(),
                  Math.max(1, most / FEW));
          return kept.stream()
              .map(own -> evenlySpaced(inOrder(own.stream()), most / kept.size()))
              .toList();
        });
  }

  /** One draw of every gene, if they are so few that their own uncertainty shows in the mean. */
  Optional<List<List<DrawnGene>>> outcome(int index, int outcomes) {
    int each = ofEachGene.get(0).size();
    if (each < outcomes || posterior.model().fit().isWholeStudy()) {
      return Optional.empty();
    }
    int place = (int) ((index + 0.5) * each / outcomes);
    return Optional.of(
        genes.size() == 1
            ? List.of(List.of(sorted.get(place)))
            : ofEachGene.stream().map(own -> List.of(own.get(place).gene())).toList());
  }

  /** A gene of which nothing is known but that it has the middle one's rates. */
  GeneDistribution middle() {
    int classes = genes.get(0).rates().size();
    return posterior.of(
        FittedGene.of(
            IntStream.range(0, classes)
                .mapToObj(
                    index ->
                        GeneRate.of(
                            Math.max(1e-12, middle(gene -> gene.rates().get(index).share()))))
                .toList(),
            GeneFacts.withMutationRates(
                IntStream.range(0, posterior.model().phenotype().trios() ? classes : 0)
                    .mapToObj(index -> middle(gene -> gene.facts().mutationRate(index)))
                    .toList())));
  }

  private double middle(ToDoubleFunction<FittedGene> value) {
    return genes.stream().mapToDouble(value).sorted().toArray()[(genes.size() - 1) / 2];
  }
}
