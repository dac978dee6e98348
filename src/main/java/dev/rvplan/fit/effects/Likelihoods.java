package dev.rvplan.fit.effects;

import dev.rvplan.common.Tuning;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Each gene's likelihood of each effect, in all waves together. */
final class Likelihoods {
  /** By gene and effect, over the gene's greatest. */
  final float[][] scaled;

  /** The sum of the logarithms of those greatest. */
  final double logScale;

  Likelihoods(MaskEvidence evidence, EffectGrid grid, double[] inflations) {
    scaled = new float[evidence.genes()][grid.count()];
    double sum = 0;
    for (int gene = 0; gene < scaled.length; gene++) {
      double[] logs = logs(evidence, gene, grid.points, inflations);
      double top = logs[0];
      for (double log : logs) {
        top = log > top ? log : top;
      }
      for (int point = 0; point < logs.length; point++) {
        scaled[gene][point] = logs[point] < top - 60 ? 0 : (float) Math.exp(logs[point] - top);
      }
      sum += top;
    }
    logScale = sum;
  }

  /** The log-likelihood if no gene has an effect. */
  static double ofNone(MaskEvidence evidence, double[] inflations) {
    EffectGrid.Points none = new EffectGrid.Points(new double[1]);
    return IntStream.range(0, evidence.genes())
        .mapToDouble(gene -> logs(evidence, gene, none, inflations)[0])
        .sum();
  }

  /**
   * A gene's log-likelihood at some effects, up to a term that depends on neither them nor the
   * inflations.
   *
   * <p>An estimate is normal. Given the total of carriers, the cases' part is binomial, with the
   * quasi-likelihood of Wedderburn (1974). De novo counts are Poisson, around a mutation rate whose
   * error all waves share, so their sum is negative binomial.
   *
   * @param inflations multiply the cases' counts, or the variance of an estimate
   */
  static double[] logs(MaskEvidence evidence, int gene, EffectGrid.Points at, double[] inflations) {
    double[] logs = new double[at.effects.length];
    double mutations = 0;
    double expected = 0;
    double constant = 0;
    for (int wave = 0; wave < inflations.length; wave++) {
      WaveResults results = evidence.waves().get(wave);
      if (!results.has(gene)) {
        continue;
      }
      double first = results.first().get(gene);
      double second = results.second().get(gene);
      double inflation = inflations[wave];
      switch (results.wave().kind()) {
        case BETA -> {
          double precision = 1 / (inflation * second * second);
          Arrays.setAll(
              logs,
              k -> logs[k] - 0.5 * precision * (first - at.effects[k]) * (first - at.effects[k]));
          constant -= 0.5 * Math.log(inflation);
        }
        case CARRIERS -> {
          double weight = 1 / results.dispersion();
          addCounts(
              weight * first,
              weight * second,
              inflation * results.wave().cases() / results.wave().controls(),
              at,
              logs);
          constant += weight * first * Math.log(inflation);
        }
        case DE_NOVO -> {
          mutations += first;
          expected += inflation * second;
          constant += first * Math.log(inflation);
        }
      }
    }
    if (expected > 0) {
      addCounts(
          mutations, Tuning.MUTATION_RATE_SHAPE, expected / Tuning.MUTATION_RATE_SHAPE, at, logs);
    }
    for (int k = 0; k < logs.length; k++) {
      logs[k] += constant;
    }
    return logs;
  }

  /** The binomial and the negative binomial have one form in the odds. */
  private static void addCounts(
      double first, double second, double odds, EffectGrid.Points at, double[] into) {
    for (int k = 0; k < into.length; k++) {
      into[k] += first * at.effects[k] - (first + second) * Math.log(1 + odds * at.ratios[k]);
    }
  }

  /** Writes a gene's posterior under a prior, and returns its scaled marginal likelihood. */
  double posterior(int gene, double[] prior, double[] into) {
    float[] own = scaled[gene];
    double sum = 1e-300;
    for (int point = 0; point < into.length; point++) {
      into[point] = own[point] * prior[point];
      sum += into[point];
    }
    double inverse = 1 / sum;
    for (int point = 0; point < into.length; point++) {
      into[point] *= inverse;
    }
    return sum;
  }
}
