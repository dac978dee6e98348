package dev.rvplan.design;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Tuning;
import dev.rvplan.common.Words;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.FittedGene;
import dev.rvplan.model.Effect;
import dev.rvplan.model.FrequencyNodes;
import dev.rvplan.numerics.Special;
import dev.rvplan.power.Scenario;
import dev.rvplan.simulate.DrawnGene;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.MathArrays;

/** Turns effects that were given as a share of a trait's variance into standard deviations. */
final class ExplainedVariance {
  private static final int GENES = 400;
  private static final int DRAWS = 31;
  private static final double MOST_BETA = 5;

  private ExplainedVariance() {}

  /**
   * The fit with each such β set so that the causal alleles of the middle gene, or of the whole
   * study, explain that share. They are those up to the limit on MAF, or up to 1% under a limit on
   * MAC.
   */
  static Fit resolve(Fit fit, Question question) {
    List<Effect> effects = new ArrayList<>(fit.effects());
    if (effects.stream().allMatch(effect -> effect.explained() == 0)) {
      return fit;
    }
    Testing testing = question.testing();
    Masks masks = fit.hasRegions() ? Masks.of(fit, testing, testing.test()) : null;
    for (int mask = 0; mask < effects.size(); mask++) {
      Effect effect = effects.get(mask);
      if (effect.explained() > 0) {
        Scenario scenario =
            masks == null ? testing.scenario(fit) : masks.models.get(mask).scenario();
        double[] each = new double[FrequencyNodes.COUNT];
        int nodes =
            FrequencyNodes.upTo(
                scenario.effectLimit() > 0 ? scenario.effectLimit() : Tuning.REFERENCE_MAF);
        for (int node = 0; node < nodes; node++) {
          double frequency = FrequencyNodes.at(node);
          each[node] =
              fit.ploidy()
                  * effect.causalFraction()
                  * frequency
                  * (1 - frequency)
                  * effect.relativeSquare(frequency);
        }
        double variance =
            masks == null
                ? MathArrays.linearCombination(
                    each, FrequencyNodes.weights(scenario.model().measures().get(0)))
                : ofMiddleGene(masks, mask, question.genes().among(fit.genes()), each);
        double beta = Math.sqrt(effect.explained() / variance);
        if (!(beta <= MOST_BETA)) {
          throw new BadInputException(
              "effect.variance_explained is "
                  + Words.exact(effect.explained())
                  + ", but the causal alleles are so rare that this needs a beta above 5; lower it,"
                  + " or give effect.beta");
        }
        effects.set(mask, effect.withOddsRatio(Math.exp(beta)));
      }
    }
    return fit.withEffects(effects);
  }

  private static double ofMiddleGene(
      Masks masks, int mask, List<FittedGene> genes, double[] byNode) {
    DoubleStream.Builder variances = DoubleStream.builder();
    int count = Math.min(GENES, genes.size());
    for (int i = 0; i < count; i++) {
      FittedGene gene = genes.get((int) ((i + 0.5) * genes.size() / count));
      for (DrawnGene drawn : masks.draw(masks.posterior(gene, mask), mask, DRAWS, i)) {
        variances.add(drawn.sum(byNode));
      }
    }
    return Special.quantiles(variances.build().toArray(), 0.5)[0];
  }
}
