package dev.rvplan.calling;

import dev.rvplan.common.Require;
import dev.rvplan.common.Words;

/**
 * Calls a variant when enough error-free reads count towards it.
 *
 * @param countedShare the share of a site's reads that can count: 1 for the paper's threshold, and
 *     1 / ploidy when only the reads of the chromosome that carries the allele do
 */
public record ReadCountRule(int minReads, double errorRate, double countedShare, Coverage coverage)
    implements CallingRule {
  public ReadCountRule {
    Require.atLeast("min_reads", minReads, 1);
    Require.belowOne("error_rate", errorRate);
  }

  @Override
  public double callProbability(double depth) {
    return coverage.atLeast(minReads, depth * countedShare * (1 - errorRate));
  }

  @Override
  public double deNovoProbability(double depth, int parentReads) {
    return coverage.inTrio(withCoverage(Coverage.UNIFORM), depth, parentReads);
  }

  @Override
  public CallingRule withCoverage(Coverage other) {
    return new ReadCountRule(minReads, errorRate, countedShare, other);
  }

  @Override
  public String describe() {
    return "when at least "
        + minReads
        + " error-free reads "
        + (countedShare == 1 ? "cover the site" : "carry the allele")
        + ", at a read error rate of "
        + Words.exact(errorRate)
        + coverage.describe();
  }
}
