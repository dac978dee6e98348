package dev.rvplan.gene;

import dev.rvplan.fit.genes.Cell;
import dev.rvplan.fit.genes.FittedGene;
import dev.rvplan.fit.genes.GeneFacts;
import dev.rvplan.fit.genes.GeneRate;
import dev.rvplan.fit.genes.GeneSources;
import dev.rvplan.fit.genes.RateClass;
import dev.rvplan.model.FrequencyNodes;
import dev.rvplan.model.Rarity;
import dev.rvplan.simulate.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * Gives each of a study's genes its {@link GeneDistribution}. A whole study, a gene of given
 * frequency and a pilot's gene differ only in what is known of them. For one thread.
 */
public final class GenePosterior {
  /** A whole study's haplotypes are drawn as they would act among so many chromosomes. */
  private static final double USUAL_CHROMOSOMES = 4000;

  final GeneModel model;
  final HaplotypeKinds kinds = new HaplotypeKinds();
  final List<ClassPosterior> classes = new ArrayList<>();

  private final List<ClassPosterior> classesOnX = new ArrayList<>();
  private final GeneSources sources;
  private final boolean drawsHaplotypes;

  private final double drawnRate;
  private @Nullable DrawnGene typical;

  /** The posterior for a test that sees haplotypes, or for one that needs only a gene's size. */
  public GenePosterior(GeneModel model, boolean seesHaplotypes) {
    this(model, model.fit().sources(), seesHaplotypes);
  }

  private GenePosterior(GeneModel model, GeneSources sources, boolean seesHaplotypes) {
    this.model = model;
    this.sources = sources;
    boolean whole = model.fit().isWholeStudy();
    drawsHaplotypes = seesHaplotypes || !whole;
    drawnRate = whole && seesHaplotypes ? usualRate(model) : 1;
    while (classes.size() < model.fit().classes().size()) {
      classes.add(new ClassPosterior(model, classes.size(), sources, kinds));
    }
  }

  /** A pilot has fewer chromosomes at a gene on X, so its counts there mean more. */
  List<ClassPosterior> classes(boolean onX) {
    if (!onX || !sources.hasPilot()) {
      return classes;
    }
    while (classesOnX.size() < classes.size()) {
      classesOnX.add(new ClassPosterior(model, classesOnX.size(), sources.onX(), kinds));
    }
    return classesOnX;
  }

  private static double usualRate(GeneModel model) {
    Rarity rarity = model.rarity(0);
    Scenario study = model.study();
    double alleles =
        study.protocol().ploidy()
            * FrequencyNodes.frequencyUpTo(
                model.fit().masks().get(0).measure(),
                rarity.mostFrequency() > 0
                    ? rarity.mostFrequency()
                    : rarity.mostCopies() / USUAL_CHROMOSOMES);
    return Math.min(study.dispersion().linkage(alleles), 1 / model.effect().causalFraction())
        / study.dispersion().in(1, alleles);
  }

  /** The posterior of genes whose cumulative frequency is given, and holds exactly. */
  public GenePosterior ofGivenFrequencies() {
    return new GenePosterior(model, GeneSources.EXACT, true);
  }

  /** Whether genes have haplotypes at all, and not only a size. */
  public boolean drawsHaplotypes() {
    return drawsHaplotypes;
  }

  public GeneModel model() {
    return model;
  }

  public HaplotypeKinds kinds() {
    return kinds;
  }

  /**
   * The part of its variants that a gene is drawn with. In a whole study, variants that travel in
   * clumps act as fewer; by how much depends on the design, which makes up the difference.
   */
  public double drawnRate() {
    return drawnRate;
  }

  public GeneDistribution of(FittedGene gene) {
    return new GeneDistribution(this, gene);
  }

  /**
   * A gene of which nothing is known but a share of each class's measure, and so of its mutations.
   */
  public GeneDistribution ofSize(ToDoubleFunction<RateClass> share) {
    List<RateClass> all = model.fit().classes();
    List<Double> mutationRates =
        IntStream.range(0, model.phenotype().trios() ? all.size() : 0)
            .mapToObj(
                index ->
                    share.applyAsDouble(all.get(index))
                        / all.get(index).allShares()
                        * model.fit().genes().stream()
                            .mapToDouble(gene -> gene.facts().mutationRate(index))
                            .sum())
            .toList();
    return of(
        FittedGene.of(
            all.stream().map(each -> GeneRate.of(share.applyAsDouble(each))).toList(),
            GeneFacts.withMutationRates(mutationRates)));
  }

  /**
   * A gene whose rare alleles in a mask have a given frequency, shared among its cells as in the
   * middle gene.
   */
  public GeneDistribution withFrequency(int mask, double frequency) {
    double[] parts = new double[classes.size()];
    double[] inMask = new double[classes.size()];
    for (int index = 0; index < parts.length; index++) {
      RateClass each = classes.get(index).rates;
      inMask[index] =
          each.cells().stream().filter(cell -> cell.isIn(mask)).mapToDouble(Cell::fraction).sum();
      parts[index] = inMask[index] == 0 ? 0 : each.typicalShare() * classes.get(index).givenMean(1);
    }
    double scale = frequency / (MathArrays.linearCombination(parts, inMask) + 1e-300);
    List<GeneRate> rates = new ArrayList<>();
    for (ClassPosterior each : classes) {
      double own = scale * parts[rates.size()];
      rates.add(
          new GeneRate(
              own / (each.givenMean(own) + 1e-300), 0, false, own * each.rates.fraction(), 0));
    }
    return of(FittedGene.of(rates));
  }

  /**
   * A gene of the middle size with the expected haplotypes, which stands for all where one must.
   */
  public DrawnGene typical() {
    if (typical == null) {
      typical = ofSize(RateClass::typicalShare).expected();
    }
    return typical;
  }

  /** Whether a kind counts towards {@link GeneDistribution#meanFrequency}. */
  public boolean isRare(HaplotypeKind kind) {
    return kind.node() < classes.get(model.cells().get(kind.cell()).rateClass()).cap;
  }
}
