package dev.rvplan.testing;

import dev.rvplan.common.Words;
import dev.rvplan.fit.effects.WaveResults;
import dev.rvplan.model.Wave;
import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.Variates;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.HypergeometricDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;

/**
 * An invented exome with known effects, and the results of its waves. Its effects are log-normal
 * and follow constraint, which is not the family that rvplan fits.
 */
public final class SimulatedExome {
  public final double[] loeuf;
  public final double[] mutationRates;
  public final double[] frequencies;

  /** Each gene's log ratio, or its β; mostly 0. */
  public final double[] effects;

  private final double[] rateErrors;
  private final Wave.Kind kind;
  private final Variates random;

  /**
   * Draws so many genes, of which about a share have an effect around a size: β, or a ratio less 1.
   */
  public SimulatedExome(Wave.Kind kind, int genes, double share, double size, long seed) {
    this.kind = kind;
    random = new Variates(seed, 0);
    loeuf = new double[genes];
    mutationRates = new double[genes];
    frequencies = new double[genes];
    effects = new double[genes];
    rateErrors = new double[genes];
    for (int gene = 0; gene < genes; gene++) {
      loeuf[gene] = 0.05 + 1.9 * random.uniform();
      mutationRates[gene] = 1.6e-6 * Math.exp(0.8 * random.normal());
      rateErrors[gene] = random.gamma(12) / 12;
      frequencies[gene] =
          Math.min(
              0.005, 100 * mutationRates[gene] * loeuf[gene] * Math.exp(0.8 * random.normal()));
      double own = size * Math.exp((kind == Wave.Kind.BETA ? 0.6 : 1) * random.normal());
      if (random.uniform() < share * 6 * Math.exp(-3 * (loeuf[gene] - 0.05))) {
        effects[gene] =
            kind == Wave.Kind.BETA ? Math.copySign(own, random.normal()) : Math.log1p(own);
        // Selection keeps the alleles of a strong gene rare.
        frequencies[gene] /= 1 + own / size;
      }
    }
  }

  public static String name(int gene) {
    return "G" + (gene + 1);
  }

  /** Half of its trios have sons, and its other results take no notice of X. */
  private static boolean onX(int gene) {
    return gene % 23 == 22;
  }

  /** The table of its genes, for a study's reference. */
  public String table() {
    return IntStream.range(0, loeuf.length)
        .mapToObj(
            gene ->
                String.join(
                    "\t",
                    name(gene),
                    onX(gene) ? "X" : String.valueOf(1 + gene % 23),
                    Words.significant(loeuf[gene], 2),
                    Words.significant(mutationRates[gene], 2),
                    Words.significant(frequencies[gene], 2)))
        .collect(Collectors.joining("\n", "gene\tchromosome\tloeuf\tmu_lof\tfrequency\n", "\n"));
  }

  /**
   * A wave's results. Its cases' counts, or its estimates' variances, are too large by a factor.
   */
  public WaveResults wave(int cases, int controls, double inflation) {
    double[] first = new double[loeuf.length];
    double[] second = new double[first.length];
    for (int gene = 0; gene < first.length; gene++) {
      double ratio = inflation * Math.exp(effects[gene]);
      if (kind == Wave.Kind.DE_NOVO) {
        second[gene] =
            (onX(gene) ? 1 + 1 / 4.4 : 2)
                * cases
                * Double.parseDouble(Words.significant(mutationRates[gene], 2));
        first[gene] = random.poisson(second[gene] * rateErrors[gene] * ratio);
      } else if (kind == Wave.Kind.CARRIERS) {
        double odds = 2 * frequencies[gene] * ratio;
        first[gene] = random.binomial(cases, odds / (1 - 2 * frequencies[gene] + odds));
        second[gene] = random.binomial(controls, 2 * frequencies[gene]);
      } else {
        second[gene] = 1 / Math.sqrt(2 * frequencies[gene] * cases);
        first[gene] = effects[gene] + second[gene] * Math.sqrt(inflation) * random.normal();
      }
    }
    return WaveResults.of(new Wave("", kind, cases, controls, 1), first, second);
  }

  /** Those results as a table of evidence. */
  public static String evidence(WaveResults results) {
    Wave.Kind kind = results.wave().kind();
    return IntStream.range(0, results.first().size())
        .filter(gene -> kind != Wave.Kind.DE_NOVO || results.first().get(gene) > 0)
        .mapToObj(
            gene ->
                name(gene)
                    + "\t"
                    + Words.exact(results.first().get(gene))
                    + (kind == Wave.Kind.DE_NOVO
                        ? ""
                        : "\t" + Words.exact(results.second().get(gene))))
        .collect(
            Collectors.joining(
                "\n",
                "gene\t"
                    + switch (kind) {
                      case DE_NOVO -> "de_novo";
                      case CARRIERS -> "case_carriers\tcontrol_carriers";
                      case BETA -> "beta\tse";
                    }
                    + "\n",
                "\n"));
  }

  /** Whether a gene's results are significant, by Poisson's, Fisher's or the normal test. */
  public static boolean isSignificant(WaveResults results, int gene, double level) {
    Wave wave = results.wave();
    double first = results.first().get(gene);
    double second = results.second().get(gene);
    return level
        >= switch (wave.kind()) {
          case DE_NOVO -> PoissonDistribution.of(second).survivalProbability((int) first - 1);
          case CARRIERS -> fisher((int) first, (int) (first + second), wave);
          case BETA -> 2 * Special.normal(-Math.abs(first) / second);
        };
  }

  private static double fisher(int inCases, int total, Wave wave) {
    HypergeometricDistribution law =
        HypergeometricDistribution.of(wave.people(), wave.cases(), total);
    double own = law.probability(inCases) * (1 + 1e-7);
    return own > 0.01
        ? 1
        : IntStream.rangeClosed(0, total)
            .mapToDouble(law::probability)
            .filter(chance -> chance <= own)
            .sum();
  }

  /** Writes a study that adds so many times an earlier wave's people, and fits it. */
  public GeneStudy study(Path folder, WaveResults earlier, double times, String more) {
    Wave wave = earlier.wave();
    try {
      Path own = Files.createTempDirectory(folder, "exome");
      Files.writeString(own.resolve("genes.tsv"), table());
      Files.writeString(own.resolve("wave.tsv"), evidence(earlier));
      String sizes =
          switch (kind) {
            case DE_NOVO -> "trios: %d";
            case CARRIERS -> "cases: %d, controls: %d";
            case BETA -> "people: %d";
          };
      return GeneStudy.of(
          own,
          RealWaves.COMPLETE
              + (kind == Wave.Kind.BETA ? "trait: {kind: quantitative}\n" : "")
              + "reference: {"
              + (kind == Wave.Kind.DE_NOVO ? "mutation_rates" : "scores")
              + ": genes.tsv}\ntest: {level: 2.5e-6}\n"
              + "evidence: {file: wave.tsv, "
              + sizes.formatted(wave.cases(), wave.controls())
              + more
              + "}\n"
              + "design: {depth: 200, "
              + sizes.formatted(
                  Math.round(times * wave.cases()), Math.round(times * wave.controls()))
              + "}\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
