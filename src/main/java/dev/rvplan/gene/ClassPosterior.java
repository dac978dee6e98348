package dev.rvplan.gene;

import dev.rvplan.common.Tuning;
import dev.rvplan.fit.genes.GeneSources;
import dev.rvplan.fit.genes.RateClass;
import dev.rvplan.fit.spectrum.MixtureFit;
import dev.rvplan.model.Draws;
import dev.rvplan.model.FrequencyNodes;
import dev.rvplan.model.HierarchicalModel;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.pilot.Haplotypes;
import dev.rvplan.simulate.Scenario;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * What all genes have in common in one {@link RateClass}.
 *
 * <p>A haplotype that was called n times in N chromosomes has the density θⁿ (1 − φθ)^(N−n) ν(dθ).
 * Unseen ones are a Poisson process with the rate s (1 − φθ)^N ν(dθ), where s is the gene's share.
 * With ancestries, a seen haplotype's frequency is moved to the follow-up's mix by who holds its
 * copies, and the unseen ones are those of that mix.
 */
final class ClassPosterior {
  /**
   * Unseen haplotypes are drawn in bands of frequency: one below the first edge, and narrower ones
   * from a bend.
   */
  private static final double FIRST_EDGE = 1e-6;

  private static final double BEND = 3e-4;
  private static final double BAND = Math.exp(1.5);

  /** The mix's factor on a haplotype's frequency is rounded to this step in its logarithm. */
  private static final double MIX_STEP = 0.01;

  /**
   * The unseen haplotypes in a range of frequencies, and their mean {@link HaplotypeKind#spread}.
   */
  record Band(NodeDistribution frequencies, List<Double> spread) {}

  /**
   * Haplotypes that the pilot saw: the posterior of their frequency in the follow-up, and their
   * spread.
   */
  record Seen(NodeDistribution frequencies, List<Double> spread) {}

  final RateClass rates;
  final GeneSources sources;
  final HaplotypeKinds kinds;
  final List<CellSampler> cells = new ArrayList<>();

  /**
   * False if the pilot's alleles tell nothing: of variants that it lacks, or of arms that have
   * drifted.
   */
  final boolean usesAlleles;

  /**
   * The highest limit on MAF that its cells are tested under, and the nodes that a reference adds
   * up.
   */
  final double limit;

  final int cap;

  /** The mean number of variants on an unseen haplotype. */
  final double meanLinked;

  /** The frequency of the alleles that a constraint table has not seen, for each unit of share. */
  final double unseenByReference;

  private final double[] weights;
  private final double[] pilotWeights;
  private final int[] edges;
  private final @Nullable MixtureFit mixture;
  private final List<Band> unseenIfCovered;
  private final List<Band> unseenOtherwise;

  private final Int2ObjectOpenHashMap<Seen> inPilot = new Int2ObjectOpenHashMap<>();
  private final Long2ObjectOpenHashMap<NodeDistribution> inFollowUp =
      new Long2ObjectOpenHashMap<>();
  private final Int2ObjectOpenHashMap<NodeDistribution> belowNode = new Int2ObjectOpenHashMap<>();

  ClassPosterior(GeneModel model, int index, GeneSources sources, HaplotypeKinds kinds) {
    this.sources = sources;
    this.kinds = kinds;
    rates = model.fit().classes().get(index);
    Scenario study = model.study();
    boolean drifts = study.model() instanceof HierarchicalModel shared && shared.drifts(1);
    usesAlleles = sources.equals(GeneSources.EXACT) || (study.known().count() == 0 && !drifts);
    double[] limits =
        IntStream.range(0, model.masks())
            .filter(mask -> rates.cells().stream().anyMatch(cell -> cell.isIn(mask)))
            .mapToDouble(mask -> model.rarity(mask).mostFrequency())
            .map(own -> own > 0 ? own : Tuning.REFERENCE_MAF)
            .toArray();
    limit = Arrays.stream(limits).max().orElse(Tuning.REFERENCE_MAF);
    cap = FrequencyNodes.upTo(sources.plain() ? limit : Tuning.REFERENCE_MAF);
    for (int cell = 0; cell < model.cells().size(); cell++) {
      if (model.cells().get(cell).rateClass() == index) {
        cells.add(new CellSampler(cell, model.cells().get(cell), rates.linked(), kinds));
      }
    }
    edges =
        IntStream.concat(
                DoubleStream.concat(
                        Arrays.stream(limits),
                        DoubleStream.iterate(
                            FIRST_EDGE,
                            edge -> edge < BAND,
                            edge -> edge * (edge < BEND ? BAND : Math.sqrt(BAND))))
                    .mapToInt(FrequencyNodes::upTo),
                cells.stream().flatMap(cell -> cell.layers.stream()).mapToInt(EffectLayer::nodes))
            .distinct()
            .sorted()
            .toArray();
    meanLinked =
        IntStream.range(0, rates.linked().size())
            .mapToDouble(i -> (i + 1) * rates.linked().get(i))
            .sum();
    mixture = rates.spectrum().mixture();
    weights = FrequencyNodes.weights(rates.spectrum().measure());
    pilotWeights = mixture == null ? weights : FrequencyNodes.weights(mixture.pooled());
    unseenByReference =
        sources.people() == 0
            ? 0
            : IntStream.range(0, cap)
                .mapToDouble(
                    node ->
                        weights[node]
                            * FrequencyNodes.at(node)
                            * Math.exp(-2.0 * sources.people() * FrequencyNodes.at(node)))
                .sum();
    Draws pilot = sources.pilot();
    unseenOtherwise = bands(weights, drifts ? Draws.NONE : study.known().controls(), false);
    unseenIfCovered =
        mixture == null
            ? bands(weights, pilot, false)
            : bands(
                FrequencyNodes.weights(mixture.measure(MixtureFit.ESTIMATE, true)),
                pilot.withCount(
                    Math.max(
                        0, Math.round(pilot.count() - mixture.read() / pilot.callProbability()))),
                true);
  }

  /**
   * The variants of a measure that these chromosomes lack, short of those that they would show
   * twelve times.
   */
  private List<Band> bands(double[] measure, Draws lacking, boolean unseenViews) {
    double[] unseen = new double[measure.length];
    Arrays.setAll(
        unseen,
        node -> measure[node] / meanLinked * Math.exp(lacking.count() * logMissed(lacking, node)));
    List<double[]> views = views(unseenViews);
    List<Band> bands = new ArrayList<>();
    int from = 0;
    for (int to : edges) {
      if (to > from && FrequencyNodes.at(from) * lacking.read() < 12) {
        bands.add(
            new Band(new NodeDistribution(unseen, from, to, cap), meanSpread(views, from, to)));
      }
      from = to;
    }
    return bands;
  }

  private static double logMissed(Draws draws, int node) {
    return Math.log1p(-draws.callProbability() * FrequencyNodes.at(node));
  }

  /** What each ancestry adds to the mix's measure. */
  private List<double[]> views(boolean unseen) {
    List<double[]> views = new ArrayList<>();
    for (int ancestry = 0; mixture != null && ancestry < mixture.size(); ancestry++) {
      double share = mixture.shares().get(ancestry);
      views.add(
          share == 0
              ? new double[FrequencyNodes.COUNT]
              : MathArrays.scale(
                  share,
                  FrequencyNodes.weights(
                      new RateMeasure(mixture.view(ancestry, MixtureFit.ESTIMATE, unseen)))));
    }
    return views;
  }

  private List<Double> meanSpread(List<double[]> views, int from, int to) {
    double[] sum = new double[views.size()];
    double all = 1e-300;
    for (int ancestry = 0; mixture != null && ancestry < sum.length; ancestry++) {
      double[] view = views.get(ancestry);
      double alleles =
          IntStream.range(from, to).mapToDouble(node -> view[node] * FrequencyNodes.at(node)).sum();
      sum = MathArrays.ebeAdd(sum, MathArrays.scale(alleles, mixture.spread(ancestry)));
      all += alleles;
    }
    return DoubleList.of(MathArrays.scale(1 / all, sum));
  }

  /** The unseen haplotypes of a gene with the whole measure, from the rarest up. */
  List<Band> unseen(boolean covered) {
    return covered ? unseenIfCovered : unseenOtherwise;
  }

  /**
   * Alleles that make up a given frequency are rarer than it, and stay clear of the test's limit.
   */
  List<Band> within(double frequency) {
    int nodes = FrequencyNodes.upTo(Math.min(frequency / 2, limit / 4));
    int kept = 1;
    while (kept < unseenOtherwise.size()
        && unseenOtherwise.get(kept).frequencies().first()
                + unseenOtherwise.get(kept).frequencies().size()
            <= nodes) {
      kept++;
    }
    return unseenOtherwise.subList(0, kept);
  }

  /** The cumulative frequency of those alleles, for each unit of share. */
  double givenMean(double frequency) {
    return meanLinked
        * within(frequency).stream()
            .mapToDouble(band -> band.frequencies().total * band.frequencies().rareMean)
            .sum();
  }

  /** The measure's variants just below a frequency, as {@link ReferencePull} places them. */
  NodeDistribution justBelow(double frequency) {
    return belowNode.computeIfAbsent(
        FrequencyNodes.upTo(frequency),
        (int to) -> new NodeDistribution(weights, ReferencePull.firstNode(to), to, cap));
  }

  /**
   * Few haplotypes share a large count, so their rounding errors cancel; the common ones hardly
   * matter.
   */
  Seen seen(Haplotypes each) {
    int copies = sources.copiesOf(each);
    Seen own = inPilot.computeIfAbsent(copies, (int count) -> new Seen(inPilot(count), List.of()));
    if (mixture == null) {
      return own;
    }
    double[] spread = mixture.spread(each.byAncestry(), sources.pooled());
    double overall = 1e-9;
    for (int ancestry = 0; ancestry < spread.length; ancestry++) {
      overall += mixture.shares().get(ancestry) * spread[ancestry];
    }
    int stride = copies <= 5 ? 1 : copies < 5 * limit * sources.pilot().read() ? 5 : 40;
    int steps = (int) Math.round(Math.log(overall) / MIX_STEP / stride) * stride;
    return new Seen(
        steps == 0
            ? own.frequencies()
            : inFollowUp.computeIfAbsent(
                ((long) steps << 24) + copies,
                (long key) -> own.frequencies().moved(Math.exp(steps * MIX_STEP), cap)),
        DoubleList.of(MathArrays.scale(1 / overall, spread)));
  }

  /** The posterior of a haplotype's frequency in the pilot's own population. */
  private NodeDistribution inPilot(int copies) {
    double others = (double) Math.max(0, sources.pilot().count() - copies);
    double[] logs = new double[FrequencyNodes.COUNT];
    double top = Double.NEGATIVE_INFINITY;
    // Only near the sample's frequency is the density worth working out.
    double centre = copies / sources.pilot().read();
    double reach = Math.exp(Math.max(0.2, 8 / Math.sqrt(copies) + 12.0 / copies));
    int from = FrequencyNodes.nearest(centre / reach);
    int to = FrequencyNodes.nearest(centre * reach) + 1;
    for (int node = from; node < to; node++) {
      logs[node] =
          Math.log(Math.max(pilotWeights[node], Double.MIN_NORMAL))
              + copies * Math.log(FrequencyNodes.at(node))
              + others * logMissed(sources.pilot(), node);
      top = Math.max(top, logs[node]);
    }
    while (logs[from] <= top - 20) {
      from++;
    }
    while (logs[to - 1] <= top - 20) {
      to--;
    }
    for (int node = from; node < to; node++) {
      logs[node] = Math.exp(logs[node] - top);
    }
    return new NodeDistribution(logs, from, to, cap);
  }
}
