package dev.rvplan.model;

import dev.rvplan.numerics.Special;

/** J(i, j): the expected number of variants called i times in the cases and j in the controls. */
public final class JointSpectrum {
  private final double[][] cells;
  private final ExpectedSpectrum cases;
  private final ExpectedSpectrum controls;
  private final double inBoth;

  JointSpectrum(
      double[][] cells, ExpectedSpectrum cases, ExpectedSpectrum controls, double inBoth) {
    this.inBoth = inBoth;
    this.cells = cells;
    this.cases = cases;
    this.controls = controls;
    cells[0][0] = 0;
  }

  /** The largest i and j that were computed. */
  public int mostCopies() {
    return cells.length - 1;
  }

  public double at(int inCases, int inControls) {
    return cells[inCases][inControls];
  }

  /** One arm's spectrum, whatever the other arm holds. */
  public ExpectedSpectrum of(Arm arm) {
    return arm.of(cases, controls);
  }

  /** The variants that one arm has so many times, or at all for 0 copies, and the other lacks. */
  public double exclusive(Arm arm, int copies) {
    return copies == 0
        ? of(arm).variants() - inBoth
        : arm == Arm.CASES ? at(copies, 0) : at(0, copies);
  }

  /** Adds the variants that false calls make, given their mean number at a site in each arm. */
  public JointSpectrum plusFalseCalls(double sites, double meanInCases, double meanInControls) {
    double[] inCases = Special.poissonTerms(meanInCases, mostCopies());
    double[] inControls = Special.poissonTerms(meanInControls, mostCopies());
    double[][] sum = new double[cells.length][cells.length];
    for (int i = 0; i < cells.length; i++) {
      for (int j = 0; j < cells.length; j++) {
        sum[i][j] = cells[i][j] + sites * inCases[i] * inControls[j];
      }
    }
    return new JointSpectrum(
        sum,
        cases.plus(inCases, sites, -sites * Math.expm1(-meanInCases)),
        controls.plus(inControls, sites, -sites * Math.expm1(-meanInControls)),
        inBoth + sites * Math.expm1(-meanInCases) * Math.expm1(-meanInControls));
  }
}
