package dev.rvplan.power;

import dev.rvplan.model.Design;

/** Welch's test of burden in a gene with given haplotypes, by the delta method. */
final class WelchFormula implements GeneFormula {
  private final Design design;
  private final boolean twoSided;
  private final double critical;

  WelchFormula(AssociationTest test, Design design) {
    this.design = design;
    twoSided = test.twoSided();
    critical =
        test.critical(
            Math.min(design.cases(), design.controls()) * (design.imbalance() < 1.5 ? 2 : 1) - 1);
  }

  /** Σ w k, Σ w² k and Σ w³ k in the cases, and the same in the controls. */
  @Override
  public int[] orders() {
    return new int[] {1, 2, 3, 1, 2, 3};
  }

  @Override
  public void terms(CalledCopies called, double[] into, int at) {
    double weight = called.kept();
    for (int order = 0; order < 3; order++) {
      weight *= called.weight();
      into[at + order] = weight * called.inCases();
      into[at + 3 + order] = weight * called.inControls();
    }
  }

  @Override
  public double rough(double[] sums) {
    double cases = design.cases();
    double controls = design.controls();
    double error = Math.sqrt(sums[1] / (cases * cases) + sums[4] / (controls * controls));
    if (!(error > 1e-100 && sums[1] > 0 && sums[4] > 0)) {
      return Evaluation.NEVER;
    }
    double difference = sums[0] / cases - sums[3] / controls;
    double sign = twoSided && difference < 0 ? -1 : 1;
    // A further copy adds to the standard error too. The slopes are taken between here and the
    // boundary, which is where t is as large as needed.
    double t = Math.min(critical, (Math.abs(difference) / error + critical) / 2);
    double perCase = (sign - Math.min(0.6, t * sums[2] / sums[1] / (2 * error * cases))) / cases;
    double perControl =
        (sign + Math.min(0.6, t * sums[5] / sums[4] / (2 * error * controls))) / controls;
    double probit =
        (sign * difference - critical * error)
            / Math.sqrt(sums[1] * perCase * perCase + sums[4] * perControl * perControl);
    return Math.max(Evaluation.NEVER, probit);
  }
}
