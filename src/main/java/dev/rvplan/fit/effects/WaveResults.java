package dev.rvplan.fit.effects;

import dev.rvplan.common.Tuning;
import dev.rvplan.model.Wave;
import dev.rvplan.numerics.Variates;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.io.Serializable;
import java.util.List;

/**
 * One wave's results in one mask, gene by gene.
 *
 * @param first each gene's first number, as {@link Wave.Kind} has them
 * @param second its second, or {@link #LACKING}
 */
public record WaveResults(Wave wave, List<Double> first, List<Double> second)
    implements Serializable {
  /** Stands for the second number of a gene that the wave says nothing of. */
  public static final double LACKING = -1;

  public static WaveResults of(Wave wave, double[] first, double[] second) {
    return new WaveResults(wave, DoubleList.of(first), DoubleList.of(second));
  }

  public boolean has(int gene) {
    return second.get(gene) != LACKING;
  }

  /**
   * The results as some of the same people would have given them. Counts are thinned binomially,
   * and an estimate gains the noise that the others had averaged out.
   */
  public WaveResults thinned(double share, Variates random) {
    Wave part = wave.thinned(share);
    double kept = (double) part.cases() / wave.cases();
    double[] firsts = new double[first.size()];
    double[] seconds = new double[firsts.length];
    for (int gene = 0; gene < firsts.length; gene++) {
      double one = first.get(gene);
      double other = second.get(gene);
      firsts[gene] =
          !has(gene)
              ? 0
              : wave.kind() == Wave.Kind.BETA
                  ? one + other * Math.sqrt(1 / kept - 1) * random.normal()
                  : random.binomial((int) one, kept);
      seconds[gene] =
          !has(gene)
              ? LACKING
              : switch (wave.kind()) {
                case DE_NOVO -> other * kept;
                case CARRIERS ->
                    random.binomial((int) other, (double) part.controls() / wave.controls());
                case BETA -> other / Math.sqrt(kept);
              };
    }
    return of(part, firsts, seconds);
  }

  /**
   * Two waves of one kind as one. Counts add up, and estimates are weighted by their inverse
   * variances.
   */
  public WaveResults plus(WaveResults other) {
    double[] firsts = new double[first.size()];
    double[] seconds = new double[firsts.length];
    for (int gene = 0; gene < firsts.length; gene++) {
      if (!has(gene) || !other.has(gene)) {
        firsts[gene] = (has(gene) ? this : other).first.get(gene);
        seconds[gene] = (has(gene) ? this : other).second.get(gene);
      } else if (wave.kind() == Wave.Kind.BETA) {
        double own = Math.pow(second.get(gene), -2);
        double theirs = Math.pow(other.second.get(gene), -2);
        firsts[gene] = (own * first.get(gene) + theirs * other.first.get(gene)) / (own + theirs);
        seconds[gene] = 1 / Math.sqrt(own + theirs);
      } else {
        firsts[gene] = first.get(gene) + other.first.get(gene);
        seconds[gene] = second.get(gene) + other.second.get(gene);
      }
    }
    return of(wave.plus(other.wave), firsts, seconds);
  }

  /**
   * Adds a gene's log-likelihood at some effects, up to a term that depends on neither them nor the
   * inflation.
   *
   * <p>De novo counts are negative binomial: Poisson, around a mutation rate that is itself in
   * error. Given the total of carriers, the cases' part is binomial. An estimate is normal.
   *
   * @param inflation multiplies the cases' counts, or the variance of an estimate
   */
  void addLogLikelihood(int gene, double inflation, EffectGrid.Points at, double[] into) {
    double one = first.get(gene);
    double other = second.get(gene);
    if (other == LACKING) {
      return;
    }
    if (wave.kind() == Wave.Kind.BETA) {
      double precision = 1 / (inflation * other * other);
      double scale = 0.5 * Math.log(inflation);
      for (int k = 0; k < into.length; k++) {
        into[k] -= 0.5 * precision * (one - at.effects[k]) * (one - at.effects[k]) + scale;
      }
      return;
    }
    boolean trios = wave.kind() == Wave.Kind.DE_NOVO;
    double odds =
        inflation
            * (trios
                ? other / Tuning.MUTATION_RATE_SHAPE
                : (double) wave.cases() / wave.controls());
    double total = one + (trios ? Tuning.MUTATION_RATE_SHAPE : other);
    double logInflation = Math.log(inflation);
    for (int k = 0; k < into.length; k++) {
      into[k] += one * (at.effects[k] + logInflation) - total * Math.log(1 + odds * at.ratios[k]);
    }
  }

  /** How much the wave can tell of a gene's effect; it does not depend on the effect's sign. */
  double information(int gene) {
    return switch (wave.kind()) {
      case DE_NOVO -> second.get(gene);
      case CARRIERS -> first.get(gene) + second.get(gene);
      case BETA -> Math.pow(second.get(gene), -2);
    };
  }
}
