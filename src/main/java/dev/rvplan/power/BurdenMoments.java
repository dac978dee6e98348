package dev.rvplan.power;

import dev.rvplan.model.Design;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/**
 * A smooth stand-in for the power of a test of burden, by which designs are compared. The statistic
 * is the signed root of the likelihood ratio at the expected counts, which stays near normal
 * however unequal the arms are. Its noise is normal, and the gene's own frequency varies as a
 * log-normal.
 */
final class BurdenMoments {
  private static final double LEAST_NOISE = 0.3;

  final double allelesPerControl;

  private final double caseShare;

  /** The expected copies in each arm, as the unweighted copies that would have their variance. */
  private final double inCases;

  private final double inControls;

  /** The variance of the signed root, given the variants' MACs. */
  private final double noise;

  /** The squared coefficient of variation of the likelihood ratio between genes, at scale 1. */
  private final double variation;

  /**
   * Whether the p-value adds the tail at the same distance on the other side, which may be heavier.
   */
  private final boolean reflects;

  BurdenMoments(
      List<List<MacClass>> groups, IntToDoubleFunction weights, Design design, boolean reflects) {
    this.reflects = reflects;
    caseShare = design.caseShare();
    allelesPerControl = MacClass.sum(groups, each -> each.copies - each.mean) / design.controls();
    ToDoubleFunction<MacClass> weight = each -> weights.applyAsDouble(each.copies);
    double cases = MacClass.sum(groups, each -> weight.applyAsDouble(each) * each.mean) + 1e-200;
    double controls =
        MacClass.sum(groups, each -> weight.applyAsDouble(each) * (each.copies - each.mean))
            + 1e-200;
    double unit =
        (MacClass.sum(
                    groups,
                    each -> Math.pow(weight.applyAsDouble(each), 2) * each.copies * each.room)
                + 2e-200)
            / (cases + controls);
    inCases = cases / unit;
    inControls = controls / unit;
    double total = inCases + inControls;
    double up = Math.log(inCases / (total * caseShare));
    double down = Math.log(inControls / (total * (1 - caseShare)));
    double evidence = inCases * up + inControls * down;
    boolean centred = Math.abs(up - down) < 1e-4;
    double split =
        MacClass.sum(
            groups, each -> Math.pow(weight.applyAsDouble(each) / unit, 2) * each.variance);
    noise =
        Math.max(
            LEAST_NOISE * LEAST_NOISE,
            split
                * (centred
                    ? 1 / (total * caseShare * (1 - caseShare))
                    : Math.pow(up - down, 2) / (2 * evidence)));
    variation =
        centred
            ? 0
            : MacClass.sum(
                groups,
                each ->
                    Math.pow(
                        weight.applyAsDouble(each)
                            / unit
                            * (each.mean * up + (each.copies - each.mean) * down)
                            / evidence,
                        2));
  }

  double copies() {
    return inCases + inControls;
  }

  double signedRoot(double scale) {
    double expected = copies() * caseShare;
    double mirrored = 2 * expected - inCases;
    double deviance =
        reflects && mirrored > 0 && mirrored < copies()
            ? Math.min(deviance(inCases, inControls), deviance(mirrored, copies() - mirrored))
            : deviance(inCases, inControls);
    return copies() < 1e-100
        ? 0
        : Math.copySign(Math.sqrt(scale * Math.max(0, deviance)), inCases - expected);
  }

  private double deviance(double cases, double controls) {
    return 2
        * (cases * Math.log(cases / (copies() * caseShare))
            + controls * Math.log(controls / (copies() * (1 - caseShare))));
  }

  /**
   * The probit of the chance that the root passes a critical value.
   *
   * @param efficiency the share of the copies' information that the test uses
   */
  double probit(double scale, double efficiency, double critical, boolean twoSided) {
    if (!(scale * copies() > 1e-100)) {
      return Evaluation.NEVER;
    }
    double signed = signedRoot(scale * efficiency);
    double root = twoSided ? Math.abs(signed) : signed;
    double logVariance = Math.log1p(variation / scale);
    // The logarithmic mean turns a relative change in the root into an absolute one.
    double span = Math.max(critical, 0.1);
    double logRatio = Math.log(root / span);
    double typical = !(root > 0) ? 0 : Math.abs(logRatio) < 1e-6 ? span : (root - span) / logRatio;
    return Math.max(
        Evaluation.NEVER,
        (root - critical - typical * logVariance / 4)
            / Math.sqrt(noise + typical * typical * logVariance / 4));
  }
}
