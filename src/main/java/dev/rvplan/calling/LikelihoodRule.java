package dev.rvplan.calling;

import dev.rvplan.common.Require;
import dev.rvplan.common.Words;
import org.apache.commons.statistics.distribution.BinomialDistribution;

/**
 * A caller that weighs a heterozygote against the reference genotype in one diploid person.
 *
 * <p>A read shows a given wrong base with chance e / 3. With x of d reads showing the ALT allele,
 * the call is made when the posterior odds, prior × (q / (e/3))^x ((1−q) / (1 − e/3))^(d−x) with q
 * = ((1−e) + e/3) / 2, reach the quality threshold. Errors alone sometimes reach it too.
 */
public final class LikelihoodRule implements CallingRule {
  private static final long serialVersionUID = 1L;

  /** Sites with more reads than this are as certain as sites with this many. */
  private static final int DEEPEST = 400;

  private static final int WRONG_BASES = 3;

  private final double errorRate;
  private final double heterozygosity;
  private final double minQuality;
  private final double targetBases;
  private final Coverage coverage;
  private final double[] trueCalls = new double[DEEPEST + 1];
  private final double[] wrongCalls = new double[DEEPEST + 1];

  /**
   * Makes the rule.
   *
   * @param heterozygosity the caller's prior chance that a base is heterozygous
   * @param minQuality the least Phred-scaled posterior odds of a call
   * @param targetBases the bases that the study covers, each of which can yield a false call
   */
  public LikelihoodRule(
      double errorRate,
      double heterozygosity,
      double minQuality,
      double targetBases,
      Coverage coverage) {
    Require.that(
        errorRate > 0 && errorRate < 0.5, "error_rate", "above 0 and below 0.5", errorRate);
    Require.openUnit("heterozygosity", heterozygosity);
    Require.atLeast("min_quality", minQuality, 0);
    Require.positive("target_bases", targetBases);
    this.errorRate = errorRate;
    this.heterozygosity = heterozygosity;
    this.minQuality = minQuality;
    this.targetBases = targetBases;
    this.coverage = coverage;
    double wrong = errorRate / WRONG_BASES;
    double carried = (1 - errorRate + wrong) / 2;
    double perAlt = Math.log10(carried / wrong);
    double perOther = Math.log10((1 - carried) / (1 - wrong));
    double needed =
        minQuality / 10 - Math.log10(heterozygosity / WRONG_BASES / (1 - heterozygosity));
    for (int reads = 1; reads <= DEEPEST; reads++) {
      int least = Math.max(1, (int) Math.ceil((needed - reads * perOther) / (perAlt - perOther)));
      trueCalls[reads] = BinomialDistribution.of(reads, carried).survivalProbability(least - 1);
      wrongCalls[reads] = BinomialDistribution.of(reads, wrong).survivalProbability(least - 1);
    }
  }

  @Override
  public double callProbability(double depth) {
    return Math.min(1, average(trueCalls, depth));
  }

  @Override
  public FalseCalls falseCalls(double depth) {
    return new FalseCalls(WRONG_BASES * targetBases, average(wrongCalls, depth));
  }

  private double average(double[] byReads, double depth) {
    double[] chances = coverage.terms(DEEPEST, depth);
    double sum = byReads[DEEPEST] * coverage.atLeast(DEEPEST, depth);
    for (int reads = 0; reads < DEEPEST; reads++) {
      sum += chances[reads] * byReads[reads];
    }
    return sum;
  }

  @Override
  public double deNovoProbability(double depth, int parentReads) {
    return coverage.inTrio(withCoverage(Coverage.UNIFORM), depth, parentReads);
  }

  @Override
  public CallingRule withCoverage(Coverage other) {
    return new LikelihoodRule(errorRate, heterozygosity, minQuality, targetBases, other);
  }

  @Override
  public String describe() {
    return "from genotype likelihoods at quality "
        + Words.exact(minQuality)
        + " or more, at a read error rate of "
        + Words.exact(errorRate)
        + coverage.describe();
  }
}
