package dev.rvplan.fit.effects;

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
 * @param dispersion the variance of the cases' share of carriers over the binomial one
 */
public record WaveResults(Wave wave, List<Double> first, List<Double> second, double dispersion)
    implements Serializable {
  /** Stands for the second number of a gene that the wave says nothing of. */
  public static final double LACKING = -1;

  public static WaveResults of(Wave wave, double[] first, double[] second) {
    return new WaveResults(wave, DoubleList.of(first), DoubleList.of(second), 1);
  }

  WaveResults withDispersion(double other) {
    return new WaveResults(wave, first, second, other);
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

  /** The deviance that an effect is expected to give a gene: about its z-score squared. */
  double signal(int gene, double effect, double ratio) {
    double share = (double) wave.cases() / wave.people();
    double odds = 1 - share + share * ratio;
    return !has(gene)
        ? 0
        : information(gene)
            * switch (wave.kind()) {
              case DE_NOVO -> 2 * (ratio * effect - ratio + 1);
              case CARRIERS -> 2 * (share * ratio * effect / odds - Math.log(odds));
              case BETA -> effect * effect;
            };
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
