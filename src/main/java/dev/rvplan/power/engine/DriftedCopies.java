package dev.rvplan.power.engine;

import dev.rvplan.common.BadInputException;
import dev.rvplan.model.Arm;
import dev.rvplan.model.ArmDraws;
import dev.rvplan.model.CopyCounts;
import dev.rvplan.model.EffectComponent;
import dev.rvplan.model.FrequencyLaw;
import dev.rvplan.model.Groups;
import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.Variates;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.CalledCopies;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The copies of a variant whose frequency in each arm is drawn around its base frequency, so that
 * they are beta-binomial. Each chance is joint with the pilot's lacking the variant, if only new
 * ones are tested.
 */
final class DriftedCopies implements CalledCopies.Law {
  private final double[] inCases;
  private final double[] inControls;
  private final int least;
  private final double mean;

  /** The chance of each number of copies up to the limit; cumulative, and 0 below the least. */
  private double @Nullable [] totals;

  private DriftedCopies(double[] inCases, double[] inControls, int least, double mean) {
    this.inCases = inCases;
    this.inControls = inControls;
    this.least = least;
    this.mean = mean;
  }

  /** The copies under a test, at a base frequency. */
  static CalledCopies of(
      EffectComponent laws,
      double frequency,
      Groups.Exposure read,
      ArmDraws known,
      AssociationTest test,
      long chromosomes) {
    int most = test.rarity().mostCopiesIn(chromosomes);
    if (most > CopyCounts.MOST_COPIES) {
      throw new BadInputException(
          "test.max_frequency reaches "
              + most
              + " copies, and with model a and b the limit is "
              + CopyCounts.MOST_COPIES
              + "; use test.max_copies, a lower frequency, fewer people or an effect");
    }
    DriftedCopies law =
        new DriftedCopies(
            betaBinomial(laws.cases(), frequency, read.testedCases(), known.cases().read(), most),
            betaBinomial(
                laws.controls(), frequency, read.testedControls(), known.controls().read(), most),
            test.rarity().leastCopies(),
            read.testedCases() * laws.cases().frequency(frequency)
                + read.testedControls() * laws.controls().frequency(frequency));
    double cases = law.moment(1, 0);
    double controls = law.moment(0, 1);
    double copies = cases + controls;
    if (!(copies > 1e-12 * law.mean)) {
      return new CalledCopies(0, 0, 1, 0, 0, 0, 0, 1, law);
    }
    double casePairs = law.moment(2, 0);
    double mixedPairs = law.moment(1, 1);
    double controlPairs = law.moment(0, 2);
    double pairs = casePairs + 2 * mixedPairs + controlPairs;
    double own = cases / copies;
    return new CalledCopies(
        cases,
        controls,
        1 + pairs / copies,
        test.weight(1 + pairs / copies, chromosomes),
        laws.cases().shift(frequency),
        pairs - copies * copies,
        casePairs * (1 - own) * (1 - own)
            - 2 * mixedPairs * own * (1 - own)
            + controlPairs * own * own,
        1,
        law);
  }

  private static double[] betaBinomial(
      FrequencyLaw law, double frequency, double read, double before, int most) {
    double alpha = law.ratio(frequency) * frequency * law.precision();
    double beta = (1 - frequency) * law.precision();
    double[] chances = new double[most + 1];
    chances[0] = Math.exp(Special.logNoSuccess(alpha, beta, before + read));
    for (int k = 0; k < most && k + 1 <= read; k++) {
      chances[k + 1] =
          chances[k] * (read - k) * (alpha + k) / ((k + 1) * (beta + before + read - k - 1));
    }
    return chances;
  }

  /** A factorial moment of the two arms' copies, over the outcomes that are kept. */
  private double moment(int ofCases, int ofControls) {
    int most = inCases.length - 1;
    double[] upTo = new double[most + 2];
    for (int j = 0; j <= most; j++) {
      upTo[j + 1] = upTo[j] + falling(j, ofControls) * inControls[j];
    }
    double sum = 0;
    for (int i = ofCases; i <= most; i++) {
      sum +=
          falling(i, ofCases)
              * inCases[i]
              * (upTo[most - i + 1] - upTo[Math.max(0, Math.min(most + 1, least) - i)]);
    }
    return sum;
  }

  private static double falling(int count, int order) {
    return order == 0 ? 1 : order == 1 ? count : count * (count - 1.0);
  }

  private double[] splits(int copies) {
    double[] cumulative = new double[copies + 1];
    Arrays.setAll(
        cumulative, i -> inCases[i] * inControls[copies - i] + (i == 0 ? 0 : cumulative[i - 1]));
    return cumulative;
  }

  private double[] totals() {
    if (totals == null) {
      double[] cumulative = new double[inCases.length];
      Arrays.setAll(cumulative, k -> k < least ? 0 : cumulative[k - 1] + splits(k)[k]);
      totals = cumulative;
    }
    return totals;
  }

  @Override
  public double kept() {
    return (moment(1, 0) + moment(0, 1)) / (mean + 1e-300);
  }

  /** A drifted variant is never known well enough to hang on the limit. */
  @Override
  public double underLimit() {
    return 1;
  }

  @Override
  public double carriedBy(Arm arm) {
    double[] own = arm.of(inCases, inControls);
    double[] other = arm.of(inControls, inCases);
    double sum = 0;
    for (int i = 1; i < own.length; i++) {
      for (int j = Math.max(0, least - i); i + j < own.length; j++) {
        sum += own[i] * other[j];
      }
    }
    return sum;
  }

  @Override
  public void draw(int variants, Variates random, IntConsumer copies) {
    double[] cumulative = totals();
    for (int left = random.binomial(variants, cumulative[cumulative.length - 1]);
        left > 0;
        left--) {
      copies.accept(random.pick(cumulative, cumulative.length));
    }
  }

  @Override
  public int drawInCases(int copies, Variates random) {
    return random.pick(splits(copies), copies + 1);
  }
}
