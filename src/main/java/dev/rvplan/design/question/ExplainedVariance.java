package dev.rvplan.design.question;

import static java.util.Objects.requireNonNull;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Tuning;
import dev.rvplan.common.Words;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.genes.FittedGene;
import dev.rvplan.fit.genes.GeneFit;
import dev.rvplan.fit.genes.MaskSpec;
import dev.rvplan.gene.GeneModel;
import dev.rvplan.gene.GenePosterior;
import dev.rvplan.model.Effect;
import dev.rvplan.model.FrequencyNodes;
import dev.rvplan.numerics.Special;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/** Turns effects that were given as a share of a trait's variance into standard deviations. */
public final class ExplainedVariance {
  private static final int GENES = 400;
  private static final int DRAWS = 31;
  private static final double MOST_BETA = 5;

  private ExplainedVariance() {}

  /**
   * The fit with each such β set so that the causal alleles of the middle gene, or of the whole
   * study, explain that share. They are those up to the limit on MAF, or up to 1% under a limit on
   * MAC.
   */
  public static Fit resolve(Fit fit, Question question) {
    if (fit.effects().stream().allMatch(effect -> effect.explained() == 0)) {
      return fit;
    }
    GeneFit genes = fit.tested(Map.of());
    GenePosterior posterior = new GenePosterior(question.testing().genes(fit, genes), true);
    Map<String, Effect> resolved = new HashMap<>();
    for (int mask = 0; mask < genes.masks().size(); mask++) {
      MaskSpec spec = genes.masks().get(mask).spec();
      Effect effect = requireNonNull(spec.effect());
      double beta =
          effect.explained() == 0
              ? 0
              : Math.sqrt(effect.explained() / variance(posterior, mask, effect, question.genes()));
      if (!(beta <= MOST_BETA)) {
        throw new BadInputException(
            "effect.variance_explained is "
                + Words.exact(effect.explained())
                + ", but the causal alleles are so rare that this needs a beta above 5; lower it,"
                + " or give effect.beta");
      }
      resolved.put(spec.name(), beta == 0 ? effect : effect.withOddsRatio(Math.exp(beta)));
    }
    return fit.withEffects(resolved::getOrDefault);
  }

  /** What a mask's causal alleles explain at a β of 1. */
  private static double variance(GenePosterior posterior, int mask, Effect effect, GeneAim aim) {
    GeneModel model = posterior.model();
    double limit =
        effect.mostFrequency() > 0 ? effect.mostFrequency() : model.rarity(mask).mostFrequency();
    double[] each = new double[FrequencyNodes.COUNT];
    for (int node = 0;
        node < FrequencyNodes.upTo(limit > 0 ? limit : Tuning.REFERENCE_MAF);
        node++) {
      double frequency = FrequencyNodes.at(node);
      each[node] =
          model.study().protocol().ploidy()
              * effect.causalFraction()
              * frequency
              * (1 - frequency)
              * effect.relativeSquare(frequency);
    }
    if (model.fit().isWholeStudy()) {
      return MathArrays.linearCombination(
          each, FrequencyNodes.weights(model.fit().masks().get(0).measure()));
    }
    List<FittedGene> genes = aim.among(model.fit());
    int count = Math.min(GENES, genes.size());
    double[] variances =
        IntStream.range(0, count)
            .mapToObj(i -> posterior.of(genes.get((int) ((i + 0.5) * genes.size() / count))))
            .flatMap(gene -> Arrays.stream(gene.draw(DRAWS)))
            .mapToDouble(gene -> gene.sum(posterior.kinds(), model.cellsOf(mask), each))
            .toArray();
    return Special.quantiles(variances, 0.5)[0];
  }
}
