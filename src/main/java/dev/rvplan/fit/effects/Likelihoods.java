package dev.rvplan.fit.effects;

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

  static double[] logs(MaskEvidence evidence, int gene, EffectGrid.Points at, double[] inflations) {
    double[] logs = new double[at.effects.length];
    for (int wave = 0; wave < inflations.length; wave++) {
      evidence.waves().get(wave).addLogLikelihood(gene, inflations[wave], at, logs);
    }
    return logs;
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
