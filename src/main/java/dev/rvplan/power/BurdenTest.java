package dev.rvplan.power;

import dev.rvplan.common.Citation;
import dev.rvplan.common.Tuning;
import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.numerics.NoncentralT;
import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.Welch;
import dev.rvplan.numerics.WilsonHilferty;
import dev.rvplan.power.TestMethod.Trait;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;

/**
 * Welch's t-test on each person's count of pooled-rare alleles.
 *
 * <p>The difference of means D and its estimated variance V are both sums over variants, so their
 * cumulants are sums over the joint spectrum. The test rejects where D &gt; t√V. With many variants
 * that chance follows from the non-central t, once V's dependence on D and D's skewness are allowed
 * for. With few it is computed from the distribution itself by {@link SmallCounts}.
 */
final class BurdenTest implements TestMethod {
  static final String NAME = "burden";

  static final Citation WELCH =
      new Citation(
          "Welch 1947",
          "Welch BL (1947). The generalization of Student's problem when several different"
              + " population variances are involved. Biometrika 34:28-35.");

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Set<Trait> traits() {
    return EnumSet.of(Trait.POOLS_ARMS, Trait.TAKES_WEIGHTS, Trait.COMBINES_STAGES);
  }

  @Override
  public String forOneGroup() {
    return LinearTest.NAME;
  }

  @Override
  public List<Citation> citations() {
    return List.of(WELCH);
  }

  @Override
  public String describe(AssociationTest test, Design design) {
    return test.sides()
        + test.weights()
        + "burden test, by Welch's t-test of each person's count of alleles";
  }

  @Override
  public List<String> rivals() {
    return List.of(ScoreTest.NAME, CollapsingTest.NAME);
  }

  @Override
  public NullRate nullRate(boolean drifts) {
    return NullRate.CORRECTED;
  }

  @Override
  public Rejection rejection(AssociationTest test, Scenario scenario, Design design) {
    return new Rate(
        test, new RareCells(test.rarity(), scenario, design), design, scenario.protocol().ploidy());
  }

  @Override
  public GeneFormula geneFormula(AssociationTest test, Design design, long draws) {
    return new WelchFormula(test, design);
  }

  @Override
  public PValue pValue(AssociationTest test, Scenario scenario, Design design) {
    return study -> {
      Burdens burdens = new Burdens(test, study);
      return Welch.of(burdens.cases, burdens.controls).pValue(test.twoSided());
    };
  }

  private static final class Rate implements Rejection {
    private final AssociationTest test;
    private final RareCells cells;
    private final Design design;

    /** What one variant of each cell adds to D, to V, and to the cases' part of V. */
    private final double[] difference;

    private final double[] variance;
    private final double[] caseVariance;
    private final double[] cumulants = new double[5];
    private final double meanVariance;
    private final double meanCaseVariance;
    private final double covariance;
    private final double df;
    private final double critical;

    Rate(AssociationTest test, RareCells cells, Design design, int ploidy) {
      this.test = test;
      this.cells = cells;
      this.design = design;
      difference = new double[cells.size()];
      variance = new double[cells.size()];
      caseVariance = new double[cells.size()];
      double product = 0;
      for (int cell = 0; cell < cells.size(); cell++) {
        double weight = test.weight(cells.copies[cell], cells.draws);
        double inCases = cells.inCases[cell];
        double inControls = cells.copies[cell] - inCases;
        difference[cell] = weight * (inCases / design.cases() - inControls / design.controls());
        caseVariance[cell] = weight * weight * varianceOfMean(inCases, design.cases(), ploidy);
        variance[cell] =
            caseVariance[cell]
                + weight * weight * varianceOfMean(inControls, design.controls(), ploidy);
        product += cells.variants[cell] * difference[cell] * variance[cell];
      }
      Arrays.setAll(cumulants, power -> RareCells.moment(cells.variants, difference, power));
      covariance = product;
      meanVariance = RareCells.moment(cells.variants, variance, 1);
      meanCaseVariance = RareCells.moment(cells.variants, caseVariance, 1);
      df = statistic(1).df();
      critical = test.critical(df);
    }

    /** The expected sample variance over people, when so many copies fall on random chromosomes. */
    private static double varianceOfMean(double copies, double people, int ploidy) {
      double draws = people * ploidy;
      return Math.max(0, copies * (1 - copies / draws))
          * (draws - ploidy)
          / ((draws - 1) * people * (people - 1));
    }

    @Override
    public Welch statistic(double scale) {
      return Welch.of(
          scale * cumulants[1],
          scale * meanCaseVariance,
          design.cases(),
          scale * (meanVariance - meanCaseVariance),
          design.controls());
    }

    @Override
    public double shift(double scale) {
      return statistic(scale).t();
    }

    @Override
    public double allelesPerControl() {
      return cells.allelesPerControl;
    }

    @Override
    public double rareVariants(Arm arm) {
      return cells.carriedBy(arm);
    }

    @Override
    public double rough(double scale) {
      if (!(scale * meanVariance > 1e-200 && scale * cumulants[2] > 1e-200)) {
        return Evaluation.NEVER;
      }
      double probit =
          test.twoSided()
              ? NoncentralT.probitOfEither(side(scale, 1), side(scale, -1))
              : side(scale, 1);
      // The test cannot reject without a variant, however the moments fall.
      double variants = scale * cumulants[0];
      return Math.max(
          Evaluation.NEVER,
          variants > 30 ? probit : Math.min(probit, Special.probit(-Math.expm1(-variants))));
    }

    private double side(double scale, int sign) {
      double mean = sign * scale * cumulants[1];
      double deviation = Math.sqrt(scale * cumulants[2]);
      double slope = sign * covariance / cumulants[2];
      // Along V's regression on D, the boundary D = t√V is the root of a quadratic.
      double atZero = Math.max(scale * meanVariance - slope * mean, 0.05 * scale * meanVariance);
      double skewness = sign * scale * cumulants[3] / Math.pow(deviation, 3);
      DoubleUnaryOperator margin =
          noise -> {
            double t = critical * noise;
            double half = t * t * slope / 2;
            return -WilsonHilferty.toNormal(
                (half + Math.copySign(Math.sqrt(half * half + t * t * atZero), t) - mean)
                    / deviation,
                skewness);
          };
      // What is left of V's noise is the χ² of a sample variance. The margin is made linear in it
      // where it matters most, which gives a non-central t. With few people that is far from 1.
      double noise = 1;
      double leverage = 0;
      double noncentrality = 0;
      for (int round = 0; round < (df < Tuning.FEW_DEGREES ? 8 : 2); round++) {
        double at = margin.applyAsDouble(noise);
        leverage = (margin.applyAsDouble(0.999 * noise) - at) / (0.001 * noise);
        noncentrality = at + leverage * noise;
        double pull = leverage * noncentrality;
        double total = df + leverage * leverage;
        noise =
            Math.max(
                noise / 8,
                Math.min(
                    2 * noise, (pull + Math.sqrt(pull * pull + 4 * df * total)) / (2 * total)));
      }
      return NoncentralT.probitAbove(df, noncentrality, leverage);
    }

    @Override
    public double exact(double scale) {
      double rough = rough(scale);
      double effective = scale * cumulants[2] * cumulants[2] / cumulants[4];
      if (rough == Evaluation.NEVER
          || effective >= Tuning.MANY_VARIANTS
          || df < Tuning.FEW_DEGREES) {
        return rough;
      }
      double chance =
          SmallCounts.chance(cells, scale, (counts, scores) -> tangent(counts, scores, 1));
      chance +=
          test.twoSided()
              ? SmallCounts.chance(cells, scale, (counts, scores) -> tangent(counts, scores, -1))
              : 0;
      double blend =
          Math.max(
              0, (effective - Tuning.FEW_VARIANTS) / (Tuning.MANY_VARIANTS - Tuning.FEW_VARIANTS));
      double probit = SmallCounts.probit(chance);
      return Math.abs(probit) > 4 && probit * rough > 16
          ? rough
          : blend * rough + (1 - blend) * probit;
    }

    /** Replaces √V by its tangent at the given counts, lowered for the curve's mean sag. */
    private SmallCounts.Threshold tangent(double[] counts, double[] scores, int sign) {
      double at = Math.max(RareCells.moment(counts, variance, 1), 1e-300);
      double ofCases = RareCells.moment(counts, caseVariance, 1);
      double freedom =
          Welch.of(0, ofCases, design.cases(), Math.max(0, at - ofCases), design.controls()).df();
      double t = test.critical(freedom);
      double root = Math.sqrt(at);
      double product = 0;
      for (int cell = 0; cell < scores.length; cell++) {
        scores[cell] = sign * difference[cell] - t * variance[cell] / (2 * root);
        product += counts[cell] * scores[cell] * variance[cell];
      }
      double alongBoundary =
          RareCells.moment(counts, variance, 2)
              - product * product / Math.max(RareCells.moment(counts, scores, 2), 1e-300);
      double sag = Math.min(0.1, Math.max(0, alongBoundary) / (8 * at * at));
      return new SmallCounts.Threshold(t * root * (0.5 - sag), t * t * at / (2 * freedom));
    }
  }
}
