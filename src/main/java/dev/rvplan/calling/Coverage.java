package dev.rvplan.calling;

import dev.rvplan.common.Require;
import dev.rvplan.common.Words;
import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.WilsonHilferty;
import java.io.Serializable;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/**
 * The number of reads at a site: Poisson around an expected depth that varies between sites as a
 * gamma distribution, hence negative binomial.
 *
 * @param cv the standard deviation of the expected depth over its mean; 0 is even coverage
 */
public record Coverage(double cv) implements Serializable {
  private static final double EVEN = 1e-4;

  /** The sites' expected depths are averaged over so many quantiles. */
  private static final int SITES = 64;

  static final Coverage UNIFORM = new Coverage(0);

  public Coverage {
    Require.between("coverage_cv", cv, 0, 5);
  }

  /** The coverage that has this mean and variance of reads. */
  public static Coverage measured(double mean, double variance) {
    return new Coverage(Math.min(5, Math.sqrt(Math.max(0, variance - mean)) / mean));
  }

  /** P(reads ≥ least), for least ≥ 1. */
  double atLeast(int least, double mean) {
    if (cv < EVEN) {
      return RegularizedGamma.P.value(least, mean);
    }
    double shape = 1 / (cv * cv);
    return RegularizedBeta.value(mean / (mean + shape), least, shape);
  }

  /**
   * The chance that a child's allele is called, and that both parents have so many reads. A site
   * that is poorly captured in one of the three is so in all.
   *
   * @param even the calling rule at a site of known expected depth
   */
  double inTrio(CallingRule even, double mean, int parentReads) {
    int sites = cv < EVEN ? 1 : SITES;
    double sum = 0;
    for (int site = 0; site < sites; site++) {
      double depth =
          sites == 1
              ? mean
              : mean * WilsonHilferty.gamma(1 / (cv * cv), Special.probit((site + 0.5) / sites));
      sum +=
          even.callProbability(depth)
              * (parentReads == 0 ? 1 : Math.pow(UNIFORM.atLeast(parentReads, depth), 2));
    }
    return sum / sites;
  }

  /** P(reads = d) for each d below the bound. */
  double[] terms(int bound, double mean) {
    double spread = cv < EVEN ? 0 : cv * cv;
    double[] terms = new double[bound];
    terms[0] = Math.exp(spread == 0 ? -mean : -Math.log1p(mean * spread) / spread);
    for (int d = 1; d < bound; d++) {
      terms[d] = terms[d - 1] * mean * (1 + (d - 1) * spread) / (d * (1 + mean * spread));
    }
    return terms;
  }

  String describe() {
    return cv < EVEN
        ? ""
        : ", under uneven coverage (coefficient of variation " + Words.rough(cv) + ")";
  }
}
