package dev.rvplan.power;

import dev.rvplan.model.Arm;
import dev.rvplan.model.Groups;
import dev.rvplan.numerics.Variates;
import java.util.function.IntConsumer;

/**
 * What a design will call of one true haplotype, and a test keep of that: its copies, if their
 * number k is within the limit on MAF or MAC.
 *
 * @param inCases the mean of those that are kept, as they count in the test's {@link Groups#table}
 * @param mac the mean number of copies of a kept copy's variant, in that table
 * @param weight the test's
 * @param shift what a copy adds to a measured trait
 * @param excess what the variance of the kept copies has beyond a Poisson count's
 * @param drift what the variance of the cases' part of them has beyond a binomial's
 * @param sampleVariance see {@link Groups#sampleVariance}
 */
public record CalledCopies(
    double inCases,
    double inControls,
    double mac,
    double weight,
    double shift,
    double excess,
    double drift,
    double sampleVariance,
    Law law) {
  /** The distribution that those figures are of. */
  public interface Law {
    /** The share of all copies that are kept. */
    double kept();

    /** The chance that k is not too large. */
    double underLimit();

    /** The chance that the variant is kept, and that an arm has it. */
    double carriedBy(Arm arm);

    /** Draws the k of those among so many variants that are kept. */
    void draw(int variants, Variates random, IntConsumer copies);

    /** Draws the cases' part of a kept variant's copies. */
    int drawInCases(int copies, Variates random);
  }

  public double copies() {
    return inCases + inControls;
  }
}
