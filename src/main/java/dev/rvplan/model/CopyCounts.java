package dev.rvplan.model;

import dev.rvplan.numerics.BinomialRule;
import dev.rvplan.numerics.LogitGrid;
import dev.rvplan.numerics.Special;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The distribution of a variant's called copies in one cohort, given its base frequency, jointly
 * with the cohort's pilot having called none.
 *
 * <p>Given how many chromosomes were read, the count is beta-binomial, or binomial without drift.
 * The result is a mixture of those over the numbers read, in which every term is positive.
 */
public final class CopyCounts {
  /** The most copies that a test, a forecast or a fit may single out. */
  public static final int MOST_COPIES = 200;

  private static final double UNDERFLOW = -600;

  private final Draws followUp;
  private final Draws pilot;
  private final int mostCopies;
  private @Nullable BinomialRule followUpRead;
  private @Nullable BinomialRule pilotRead;

  public CopyCounts(Draws followUp, Draws pilot, int mostCopies) {
    this.followUp = followUp;
    this.pilot = pilot;
    this.mostCopies = mostCopies;
  }

  /** A grid fine and wide enough to integrate counts of up to so many copies under these laws. */
  public static LogitGrid gridFor(
      double rareScale, long draws, int copies, List<FrequencyLaw> laws) {
    double rare = rareScale;
    double common = 1;
    for (FrequencyLaw law : laws) {
      rare = Math.max(rare, draws * Math.max(1, law.largestRatio()));
      // With a small a, a cohort can lack a variant until 1 - θ₀ is below 1 / b.
      double loose = law.ratio(1) * law.precision() < 30 ? law.precision() : 0;
      common = Math.max(common, (4.0 * copies + 40) / Math.min(1, law.ratio(1)) + loose);
    }
    return LogitGrid.covering(rare, common, copies);
  }

  /**
   * Sets chances[k] to P(k copies in the follow-up, none in the pilot).
   *
   * @return P(at least one copy in the follow-up, none in the pilot)
   */
  public double fill(FrequencyLaw law, double frequency, double complement, double[] chances) {
    Arrays.fill(chances, 0);
    double odds = law.ratio(frequency) * frequency;
    if (law.driftsIn((double) (followUp.count() + pilot.count()))) {
      return betaBinomial(odds * law.precision(), complement * law.precision(), chances);
    }
    return binomial(odds / (odds + complement), complement / (odds + complement), chances);
  }

  private double betaBinomial(double alpha, double beta, double[] chances) {
    BinomialRule read = followUpRead();
    if (pilotRead == null) {
      pilotRead = rule(pilot, 0);
    }
    double seen = 0;
    for (int p = 0; p < pilotRead.size(); p++) {
      double before = pilotRead.value(p) * pilot.lostTogether();
      double logUnseen = before == 0 ? 0 : Special.logNoSuccess(alpha, beta, before);
      double unseen = Math.exp(logUnseen);
      for (int f = 0; f < read.size(); f++) {
        double n = read.value(f) * followUp.lostTogether();
        double weight = pilotRead.weight(p) * read.weight(f);
        double logNone = n == 0 ? 0 : Special.logNoSuccess(alpha, beta + before, n);
        seen -= weight * unseen * Math.expm1(logNone);
        addTerms(weight, logUnseen + logNone, n, alpha, beta + before, 1, chances);
      }
    }
    return seen;
  }

  private double binomial(double frequency, double complement, double[] chances) {
    double logUnseen = logNone(pilot, frequency, complement);
    double logNone = logNone(followUp, frequency, complement);
    if (followUp.lostTogether() == 1) {
      double phi = followUp.callProbability();
      addTerms(
          1,
          logUnseen + logNone,
          (double) followUp.count(),
          phi * frequency,
          1 - phi + phi * complement,
          0,
          chances);
    } else {
      BinomialRule read = followUpRead();
      double logComplement = logOneMinus(frequency, complement);
      for (int f = 0; f < read.size(); f++) {
        double n = read.value(f) * followUp.lostTogether();
        addTerms(
            read.weight(f), logUnseen + n * logComplement, n, frequency, complement, 0, chances);
      }
    }
    return -Math.expm1(logNone) * (logUnseen == 0 ? 1 : Math.exp(logUnseen));
  }

  /** Adds the terms of n draws from an urn that gains so much with each draw: 0 is the binomial. */
  private void addTerms(
      double weight,
      double logFirst,
      double n,
      double alpha,
      double beta,
      int gain,
      double[] chances) {
    double logScale = logFirst < UNDERFLOW ? logFirst : 0;
    if (logScale < 0 && n > 50.0 * mostCopies) {
      return;
    }
    double term = weight * Math.exp(logFirst - logScale);
    for (int k = 0; k <= mostCopies && k <= n; k++) {
      if (logScale < 0 && term > 1e100) {
        logScale += Math.log(term);
        term = 1;
        if (logScale > UNDERFLOW) {
          term = Math.exp(logScale);
          logScale = 0;
        }
      }
      chances[k] += logScale < 0 ? term * Math.exp(logScale) : term;
      term *= (n - k) * (alpha + gain * k) / ((k + 1) * (beta + gain * (n - k - 1)));
    }
  }

  private static double logNone(Draws draws, double frequency, double complement) {
    if (draws.count() == 0) {
      return 0;
    }
    int group = draws.lostTogether();
    double carried =
        group == 1 ? frequency : -Math.expm1(group * logOneMinus(frequency, complement));
    double clear = group == 1 ? complement : Math.pow(complement, group);
    double phi = draws.callProbability();
    return (double) draws.count() / group * logOneMinus(phi * carried, 1 - phi + phi * clear);
  }

  private static double logOneMinus(double value, double complement) {
    return value < 0.01 ? Math.log1p(-value) : Math.log(complement);
  }

  private BinomialRule followUpRead() {
    if (followUpRead == null) {
      followUpRead = rule(followUp, mostCopies);
    }
    return followUpRead;
  }

  private static BinomialRule rule(Draws draws, int copies) {
    return BinomialRule.of(
        Math.round((double) draws.count() / draws.lostTogether()), draws.callProbability(), copies);
  }
}
