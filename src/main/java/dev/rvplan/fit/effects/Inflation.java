package dev.rvplan.fit.effects;

import dev.rvplan.common.Interval;
import dev.rvplan.common.Tuning;
import dev.rvplan.model.Wave;
import dev.rvplan.numerics.Special;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What is believed of one wave's inflation in a mask, before the effects are fitted. */
final class Inflation {

  /** Genes whose counts are this unlikely are left out of the first guess. */
  private static final double OUTLYING = 3;

  /** Fewer genes than this may have been chosen for their effects, and cannot calibrate a wave. */
  static final int FEW_GENES = 500;

  /** The logarithm of a first guess. */
  final double start;

  private final double centre;
  private final double scale;

  /** Whether the wave has enough genes to show its own inflation. */
  private final boolean shows;

  /** The belief about some results, given what synonymous variants show, if anything. */
  Inflation(WaveResults results, @Nullable Interval synonymous) {
    double usual =
        results.wave().kind() == Wave.Kind.BETA
            ? Tuning.VARIANCE_INFLATION
            : Tuning.COUNT_INFLATION;
    centre = synonymous == null ? 0 : Math.log(synonymous.estimate());
    scale =
        synonymous == null
            ? usual
            : Math.hypot(
                Math.min(usual, Tuning.BETWEEN_CLASSES),
                Math.log(synonymous.high() / synonymous.estimate()) / Interval.Z);
    shows = IntStream.range(0, results.first().size()).filter(results::has).count() >= FEW_GENES;
    Interval crude = of(results);
    double error = Math.log(crude.high() / crude.estimate()) / Interval.Z;
    start =
        !shows
            ? centre
            : centre + (Math.log(crude.estimate()) - centre) * 0.04 / (0.04 + error * error);
  }

  /**
   * The inflation of results in which few genes have an effect. For estimates it is the genomic
   * control of Devlin and Roeder (1999), and for counts a ratio of totals, without the outliers.
   */
  static Interval of(WaveResults results) {
    return of(results, IntStream.range(0, results.first().size()).filter(results::has).toArray());
  }

  private static Interval of(WaveResults results, int[] genes) {
    Wave wave = results.wave();
    if (wave.kind() == Wave.Kind.BETA && genes.length > 0) {
      double[] squares =
          Arrays.stream(genes)
              .mapToDouble(
                  gene -> Math.pow(results.first().get(gene), 2) * results.information(gene))
              .toArray();
      return Interval.logNormal(
          Math.max(0.01, Special.quantiles(squares, 0.5)[0] / Math.pow(Special.probit(0.75), 2)),
          2.33 / Math.sqrt(genes.length));
    }
    boolean trios = wave.kind() != Wave.Kind.CARRIERS;
    double perSecond = trios ? 1 : (double) wave.cases() / wave.controls();
    double ratio = Double.POSITIVE_INFINITY;
    double found = 1;
    double expected = 1;
    for (int round = 0; round < 3; round++) {
      found = 1;
      expected = 1;
      for (int gene : genes) {
        double own = perSecond * results.second().get(gene);
        if (round == 0
            || Math.sqrt(results.first().get(gene)) - Math.sqrt(ratio * own)
                < OUTLYING * Math.sqrt(1 + perSecond) / 2) {
          found += results.first().get(gene);
          expected += own;
        }
      }
      ratio = found / expected;
    }
    return Interval.logNormal(ratio, Math.sqrt(1 / found + (trios ? 0 : perSecond / expected)));
  }

  /**
   * The log density of a log inflation. It is Cauchy: most studies are well calibrated, and one
   * that is not may be far off. With few genes it is normal, or their effects could pass for
   * inflation.
   */
  double logPrior(double log) {
    double square = Math.pow((log - centre) / scale, 2);
    return shows ? -Math.log1p(square) : -square / 2;
  }

  /**
   * Pearson's dispersion of carriers between the arms in some genes, less its standard error; 1 for
   * other results. The carriers of one allele are often related, or of one ancestry, and that too
   * would be read as weak effects. Risk genes lie above the others, so only those below count, and
   * the binomial's skew says what they should give.
   */
  static double dispersion(WaveResults results, IntPredicate among) {
    Wave wave = results.wave();
    int[] genes =
        IntStream.range(0, results.first().size()).filter(results::has).filter(among).toArray();
    if (wave.kind() != Wave.Kind.CARRIERS || genes.length < FEW_GENES) {
      return 1;
    }
    double share =
        Special.logistic(Math.log(of(results, genes).estimate() * wave.cases() / wave.controls()));
    double found = 0;
    double expected = 0;
    for (int gene : genes) {
      double variance = results.information(gene) * share * (1 - share);
      double residual =
          (results.first().get(gene) - share * results.information(gene)) / Math.sqrt(variance);
      if (variance >= 2 && residual > -1 - OUTLYING) {
        found += Math.pow(Math.min(0, residual), 2);
        expected += 0.5 - (1 - 2 * share) / (3 * Math.sqrt(2 * Math.PI * variance));
      }
    }
    return expected == 0 ? 1 : Math.max(1, found / expected * (1 - Math.sqrt(2.5 / expected)));
  }
}
