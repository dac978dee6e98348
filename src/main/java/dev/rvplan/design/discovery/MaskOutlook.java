package dev.rvplan.design.discovery;

import static java.util.Objects.requireNonNull;

import dev.rvplan.common.Tuning;
import dev.rvplan.fit.effects.EffectGrid;
import dev.rvplan.fit.effects.EffectPosterior;
import dev.rvplan.fit.effects.MaskEffects;
import dev.rvplan.fit.effects.MaskEvidence;
import dev.rvplan.fit.effects.WaveResults;
import dev.rvplan.fit.genes.RegionShrinkage;
import dev.rvplan.model.Wave;
import dev.rvplan.power.PooledTest;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * What the evidence leaves open about each gene in one mask: its effect, and its rate in people who
 * lack the effect. The two are linked, since the earlier counts can be many because of either.
 */
final class MaskOutlook {
  /** The shape of the gamma by which a gene's frequency varies around a reference's. */
  private static final double REFERENCE_SHAPE = 1.5;

  final EffectPosterior posterior;

  /** The earlier results of the follow-up's own kind; null if there are none. */
  final @Nullable WaveResults earlier;

  private final MaskEvidence evidence;

  /** The people behind each gene's earlier result; null where it has none. */
  final @Nullable Wave[] behind;

  /** What the further cases' counts are multiplied by, as a logarithm. */
  private final double bias;

  private final boolean byTotal;

  /** At a ratio γ, a gene's rate is level / (base + slope × γ). */
  private final double[] levels;

  private final double[] bases;
  private final double[] slopes;
  private final double[] shapes;

  /**
   * Sets up the mask for a follow-up that gives results of a kind.
   *
   * @param sameCohort whether the further people share all of the earlier ones' inflation.
   *     Otherwise they are called as the study says, and share only what may be an error of the
   *     mutation rates
   */
  MaskOutlook(MaskEffects fit, Wave.Kind kind, boolean sameCohort) {
    posterior = new EffectPosterior(fit);
    evidence = fit.evidence();
    earlier = evidence.pooled(kind).orElse(null);
    behind = new Wave[evidence.genes()];
    Arrays.setAll(behind, gene -> evidence.behind(kind, gene).orElse(null));
    double inflation = inflation(fit, kind);
    byTotal = kind == Wave.Kind.CARRIERS;
    bias =
        kind == Wave.Kind.BETA
            ? 0
            : Math.log(inflation)
                * (sameCohort ? 1 : kind == Wave.Kind.DE_NOVO ? Tuning.LASTING_INFLATION : 0);
    levels = new double[evidence.genes()];
    bases = new double[levels.length];
    slopes = new double[levels.length];
    shapes = new double[levels.length];
    Arrays.setAll(
        levels,
        gene ->
            kind == Wave.Kind.DE_NOVO
                ? evidence.mutationRates().get(gene)
                : 2 * evidence.frequencies().get(gene));
    Arrays.fill(bases, 1);
    Arrays.fill(shapes, kind == Wave.Kind.DE_NOVO ? Tuning.MUTATION_RATE_SHAPE : REFERENCE_SHAPE);
    if (earlier != null) {
      switch (kind) {
        case DE_NOVO -> learnMutationRates(earlier, inflation);
        case CARRIERS -> learnFrequencies(earlier, inflation);
        case BETA -> learnInformation(earlier.wave());
      }
    }
  }

  private static double inflation(MaskEffects fit, Wave.Kind kind) {
    double sum = 0;
    double people = 0;
    for (int index = 0; index < fit.inflations().size(); index++) {
      Wave wave = fit.evidence().waves().get(index).wave();
      sum += wave.kind() == kind ? wave.cases() * fit.inflations().get(index).estimate() : 0;
      people += wave.kind() == kind ? wave.cases() : 0;
    }
    return people == 0 ? 1 : sum / people;
  }

  private void learnMutationRates(WaveResults results, double inflation) {
    for (int gene = 0; gene < levels.length; gene++) {
      if (results.has(gene)) {
        bases[gene] = shapes[gene];
        shapes[gene] += results.first().get(gene);
        levels[gene] *= shapes[gene];
        slopes[gene] = inflation * results.second().get(gene);
      }
    }
  }

  /** Each gene's total of carriers is shrunk towards what its frequency elsewhere suggests. */
  private void learnFrequencies(WaveResults results, double inflation) {
    learnInformation(results.wave());
    int[] known = IntStream.range(0, levels.length).filter(results::has).toArray();
    double[] totals =
        Arrays.stream(known)
            .mapToDouble(gene -> results.first().get(gene) + results.second().get(gene))
            .toArray();
    totals[0] += StatUtils.sum(totals) == 0 ? 0.5 : 0;
    RegionShrinkage best = RegionShrinkage.of(totals, sizes(known, totals, this::read));
    if (Arrays.stream(known).anyMatch(gene -> evidence.frequencies().get(gene) > 0)) {
      best =
          best.orBetter(
              RegionShrinkage.of(
                  totals,
                  sizes(
                      known,
                      totals,
                      gene -> read(gene) * Math.max(1e-7, evidence.frequencies().get(gene)))));
    }

    for (int place = 0; place < known.length; place++) {
      int gene = known[place];
      Wave wave = requireNonNull(behind[gene]);
      double caseShare = (double) wave.cases() / wave.people();
      shapes[gene] = best.shape(place);
      levels[gene] = best.mean(place) / read(gene);
      bases[gene] = 1 - caseShare;
      slopes[gene] = inflation * caseShare;
    }
  }

  private double read(int gene) {
    Wave wave = requireNonNull(behind[gene]);
    return wave.people() * wave.called();
  }

  /** A measure of size, scaled to the totals of genes that are alike in constraint. */
  private RegionShrinkage.Sizes sizes(int[] known, double[] totals, IntToDoubleFunction size) {
    Map<Long, double[]> sums = new HashMap<>();
    for (int place = 0; place < known.length; place++) {
      double[] own =
          sums.computeIfAbsent(
              posterior.constraintClass(known[place]), any -> new double[] {0.5, 0});
      own[0] += totals[place];
      own[1] += size.applyAsDouble(known[place]);
    }
    return RegionShrinkage.Sizes.exact(
        Arrays.stream(known)
            .mapToDouble(
                gene -> {
                  double[] own = requireNonNull(sums.get(posterior.constraintClass(gene)));
                  return size.applyAsDouble(gene) * own[0] / own[1];
                }));
  }

  private void learnInformation(Wave wave) {
    double[] information = evidence.information();
    Arrays.setAll(
        levels,
        gene ->
            Double.isNaN(information[gene])
                ? 0
                : information[gene] / (wave.people() * wave.called()));
  }

  double mutationRate(int gene) {
    return evidence.mutationRates().get(gene);
  }

  boolean has(int gene) {
    return evidence.waves().stream().anyMatch(wave -> wave.has(gene));
  }

  /** A gene's first or second earlier number; 0 if it has none. */
  double earlier(int gene, boolean first) {
    return earlier == null || !earlier.has(gene)
        ? 0
        : (first ? earlier.first() : earlier.second()).get(gene);
  }

  /**
   * The chance that a test rejects at one of the grid's effects.
   *
   * @param reach what multiplies every gene's frequency
   */
  double chance(PooledTest.InGene test, int gene, int point, double reach) {
    EffectGrid grid = posterior.grid();
    return test.chance(
        grid.effect(point) + bias,
        reach
            * (byTotal && slopes[gene] > 0 ? posterior.totalGiven(gene, point) : 1)
            * levels[gene]
            / (bases[gene] + slopes[gene] * grid.ratio(point)),
        shapes[gene]);
  }
}
