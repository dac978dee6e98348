package dev.rvplan.power.kernel;

import dev.rvplan.numerics.ScoreSaddlepoint;
import dev.rvplan.numerics.Special;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.function.DoubleSupplier;

/**
 * The weighted scores of a gene's variants, with the variances that the robust SKAT-O of Zhao et
 * al. (2020) gives them. A score beyond two standard errors gets the variance at which a normal
 * score would have its saddlepoint p-value. All variances are then raised alike until the same
 * holds for their sum, the burden.
 */
public final class VariantScores {
  private static final double NORMAL_WITHIN = 2;

  final DoubleArrayList variances = new DoubleArrayList();

  double squares;
  double sum;
  double largest;
  private double total;

  /** Some weighted copies: their score, Σ w k, and Σ w² k (1 − MAF). */
  static final class Copies {
    double score;
    double weighted;
    double information;

    /** One variant's, among so many chromosomes. */
    static Copies of(
        double weight, int copies, long chromosomes, double inCases, double caseShare) {
      Copies one = new Copies();
      one.score = weight * (inCases - copies * caseShare);
      one.weighted = weight * copies;
      one.information =
          weight * weight * copies * Math.max(1e-9, (chromosomes - copies) / (chromosomes - 1.0));
      return one;
    }

    void add(Copies other) {
      score += other.score;
      weighted += other.weighted;
      information += other.information;
    }

    /** As for so many copies of one weight as have the same variance. */
    double adjustedVariance(double caseShare) {
      double unit = information / weighted;
      return adjusted(
          score,
          information * caseShare * (1 - caseShare),
          () -> ScoreSaddlepoint.logPOfCopies(score / unit, weighted / unit, caseShare));
    }
  }

  /** The variance to take for a score, given its plain one and its two-sided ln p. */
  static double adjusted(double score, double variance, DoubleSupplier logP) {
    if (score * score <= NORMAL_WITHIN * NORMAL_WITHIN * variance) {
      return variance;
    }
    double z = Special.probitOfLog(Math.max(-1e6, logP.getAsDouble()) - Math.log(2));
    return score * score / Math.max(z * z, 1e-2);
  }

  public void add(double score, double variance) {
    sum += score;
    squares += score * score;
    if (variance > 0) {
      variances.add(variance);
      largest = Math.max(largest, variance);
      total += variance;
    }
  }

  /** The test, given the adjusted variance of the burden. */
  public OptimalKernel kernel(double burdenVariance) {
    return new OptimalKernel(this, total > 0 ? Math.max(1, burdenVariance / total) : 1);
  }
}
