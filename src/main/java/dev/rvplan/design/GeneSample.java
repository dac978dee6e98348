package dev.rvplan.design;

import dev.rvplan.fit.FittedGene;
import dev.rvplan.model.Design;
import dev.rvplan.model.Effect;
import dev.rvplan.numerics.RandomLattice;
import dev.rvplan.power.Correction;
import dev.rvplan.power.MaskModel;
import dev.rvplan.power.MaskPower;
import dev.rvplan.simulate.DrawnGene;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Draws from the posteriors of the genes that a study is about, on which designs are compared. They
 * are sorted by their causal alleles, so that every so-manieth of them is a stratified sample, and
 * the work of a search hardly grows with the number of genes.
 */
final class GeneSample {
  static final int MOST_DRAWS = 32_768;
  private static final int MOST_OF_ONE_GENE = 8191;

  /**
   * The chance of any discovery is not linear in a gene's power, so each gene needs a few draws.
   */
  private static final int FEW = 5;

  /** A gene in each of its masks. */
  static final class Draw {
    final DrawnGene[] masks;
    private final double size;

    private Draw(DrawnGene[] masks, double size) {
      this.masks = masks;
      this.size = size;
    }
  }

  /** The genes that it stands for. */
  final int genes;

  private final boolean byGene;
  private final List<List<Draw>> ofEachGene = new ArrayList<>();
  private final List<Draw> sorted;
  private final Map<Integer, List<List<Draw>>> thinned = new HashMap<>();

  GeneSample(Masks masks, List<FittedGene> all, boolean byGene, int mostDraws) {
    this.byGene = byGene;
    genes = all.size();
    int count = masks.models.size();
    int most = Math.min(mostDraws, 3 * mostDraws / 2 / count);
    List<FittedGene> taken = everyNth(all, most / (byGene ? FEW : 1));
    int each = RandomLattice.pointsUpTo(Math.min(MOST_OF_ONE_GENE, most / taken.size()));
    List<double[]> sizes = masks.models.stream().map(GeneSample::sizes).toList();
    for (FittedGene gene : taken) {
      List<DrawnGene[]> drawn = new ArrayList<>();
      for (int mask = 0; mask < count; mask++) {
        drawn.add(masks.draw(masks.posterior(gene, mask), mask, each, ofEachGene.size()));
      }
      List<Draw> own = new ArrayList<>(each);
      for (int draw = 0; draw < each; draw++) {
        DrawnGene[] inMasks = new DrawnGene[count];
        double size = 0;
        for (int mask = 0; mask < count; mask++) {
          inMasks[mask] = drawn.get(mask)[draw];
          size = Math.max(size, size(inMasks[mask], masks.models.get(mask), sizes.get(mask)));
        }
        own.add(new Draw(inMasks, size));
      }
      ofEachGene.add(own);
    }
    sorted =
        ofEachGene.stream()
            .flatMap(List::stream)
            .sorted(Comparator.comparingDouble(draw -> draw.size))
            .toList();
  }

  /** What an allele at each node counts for. Under a limit on MAC, the study's size is a guess. */
  private static double[] sizes(MaskModel model) {
    return model.qualifying(new Design(10_000, 10_000, 1));
  }

  /** Roughly the evidence that a burden test would find in each further person. */
  private static double size(DrawnGene gene, MaskModel model, double[] sizes) {
    if (model.byRate()) {
      return gene.share();
    }
    double causal = 0;
    double all = 1e-300;
    for (int entry = 0; entry < gene.size(); entry++) {
      double frequency = gene.count(entry) * sizes[gene.node(entry)];
      causal += frequency * Math.abs(gene.net(entry));
      all += frequency;
    }
    Effect effect = model.scenario().effect();
    double excess = causal * (effect == null ? 1 : Math.abs(effect.oddsRatio() - 1));
    return excess * excess / (2 * all + excess);
  }

  private static <T> List<T> everyNth(List<T> all, int most) {
    return all.size() <= most
        ? all
        : IntStream.range(0, most)
            .mapToObj(i -> all.get((int) ((i + 0.5) * all.size() / most)))
            .toList();
  }

  /** About so many draws, in groups that each stand for as many genes. */
  List<List<Draw>> thinned(int most) {
    return thinned.computeIfAbsent(
        most,
        key -> {
          if (!byGene) {
            return List.of(everyNth(sorted, most));
          }
          Comparator<Draw> bySize = Comparator.comparingDouble(draw -> draw.size);
          List<List<Draw>> kept =
              everyNth(
                  ofEachGene.stream()
                      .sorted(
                          Comparator.comparingDouble(
                              own -> own.stream().mapToDouble(draw -> draw.size).sum()))
                      .toList(),
                  Math.max(1, most / FEW));
          return kept.stream()
              .map(own -> everyNth(own.stream().sorted(bySize).toList(), most / kept.size()))
              .toList();
        });
  }

  /** One draw of every gene, if they are so few that their own uncertainty shows in the mean. */
  Optional<List<List<Draw>>> outcome(int index, int outcomes) {
    int each = ofEachGene.get(0).size();
    if (each < outcomes) {
      return Optional.empty();
    }
    int place = (int) ((index + 0.5) * each / outcomes);
    return Optional.of(
        genes == 1
            ? List.of(List.of(sorted.get(place)))
            : ofEachGene.stream().map(own -> List.of(own.get(place))).toList());
  }

  /** What the real test shows of each mask's formula. */
  List<Correction> corrections(List<MaskPower> powers, MaskPower.Grade grade) {
    return IntStream.range(0, powers.size())
        .mapToObj(
            mask ->
                powers
                    .get(mask)
                    .correction(i -> sorted.get((int) (i * sorted.size())).masks[mask], grade))
        .toList();
  }
}
