package dev.rvplan.power;

import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.Welch;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One design's power under one test and scenario.
 *
 * <p>A test can reject more often than its level with no effect at all: when the arms have drifted
 * apart, or when small counts make it skewed. An optimiser would chase that. Designs are therefore
 * compared by calibrated power, whose probit is lowered by as much as the null's is too high.
 */
public final class Evaluation {
  /** The probit of a test that has nothing to count. */
  static final double NEVER = -38;

  /** Unequal arms that have drifted may shift the null by this many standard errors, unpunished. */
  private static final double TOLERATED_SHIFT = 0.1;

  private final AssociationTest test;
  private final Scenario scenario;
  private final Rejection alternative;
  private final double allelesPerControl;
  private final Design design;
  private final boolean drifts;
  private final TestMethod.NullRate nullRate;
  private final Map<List<Object>, Double> known = new HashMap<>();
  private @Nullable Rejection underNull;
  private boolean brief;

  public Evaluation(AssociationTest test, Scenario scenario, Design design) {
    this.test = test;
    this.scenario = scenario;
    this.design = design;
    drifts = scenario.drifts(design);
    Rejection unlinked = test.method().rejection(test, scenario, design);
    allelesPerControl = unlinked.allelesPerControl();
    Scenario linked = scenario.onHaplotypes(allelesPerControl);
    alternative =
        linked.equals(scenario) || !test.method().is(TestMethod.Trait.POOLS_ARMS)
            ? unlinked
            : test.method().rejection(test, linked, design);
    nullRate = test.method().nullRate(drifts);
  }

  /** The probit of a chance, kept finite. */
  static double probitOf(double chance) {
    return Special.probit(Math.max(1e-300, Math.min(1 - 1e-12, chance)));
  }

  /** The normal score of a one-sided p-value, kept finite. */
  static double scoreOf(double pValue) {
    return -probitOf(pValue);
  }

  /** This evaluation for a curve: a test that is simulated takes fewer studies. */
  public Evaluation brief() {
    brief = true;
    return this;
  }

  private Rejection underNull() {
    if (underNull == null) {
      underNull = test.method().rejection(test, scenario.withoutEffect(), design);
    }
    return underNull;
  }

  /** Variants that travel in clumps carry the information of as many times fewer variants. */
  private double scale(double share) {
    return share / dispersion(share);
  }

  /** The variance over the mean of rare alleles per person that the power allows for. */
  public double dispersion(double share) {
    return alternative.dispersion(scenario.dispersion(), share);
  }

  /** A number that rises with calibrated power, in a region with this share of the variants. */
  public double rank(double share) {
    double scale = scale(share);
    if (nullRate != TestMethod.NullRate.CORRECTED) {
      return alternative.rough(scale);
    }
    double shift = drifts ? underNull().shift(scale) : 0;
    return alternative.rough(scale)
        - excess(underNull().rough(scale))
        - 20 * Math.max(0, (test.twoSided() ? Math.abs(shift) : shift) - TOLERATED_SHIFT);
  }

  /** The probit of the rate at which the test really rejects. */
  public double probit(double share) {
    return nullRate == TestMethod.NullRate.NOMINAL && !scenario.hasEffect()
        ? Special.probit(test.level())
        : rate(alternative, share);
  }

  /** The probit of that rate when the cases have the controls' parameters. */
  public double nullProbit(double share) {
    return nullRate == TestMethod.NullRate.NOMINAL
        ? Special.probit(test.level())
        : rate(underNull(), share);
  }

  /** The probit of calibrated power. */
  public double calibrated(double share) {
    return probit(share)
        - (nullRate != TestMethod.NullRate.CORRECTED
                || underNull().rough(scale(share)) < Special.probit(test.level()) - 0.5
            ? 0
            : excess(nullProbit(share)));
  }

  /**
   * What is taken off a probit for rejections beyond the level: roughly, or as for calibrated
   * power.
   */
  double penalty(double share, boolean rough) {
    return rough
        ? alternative.rough(scale(share)) - rank(share)
        : probit(share) - calibrated(share);
  }

  private double rate(Rejection rejection, double share) {
    return known.computeIfAbsent(
        List.of(rejection, share),
        key -> brief ? rejection.brief(scale(share), share) : rejection.exact(scale(share)));
  }

  public int simulatedStudies() {
    return alternative.simulatedStudies();
  }

  public double allelesPerControl(double share) {
    return share * allelesPerControl;
  }

  private double excess(double nullProbit) {
    return Math.max(0, nullProbit - Special.probit(test.level()));
  }

  public Welch statistic(double share) {
    return alternative.statistic(scale(share));
  }

  public double rareVariants(Arm arm) {
    return alternative.rareVariants(arm);
  }
}
