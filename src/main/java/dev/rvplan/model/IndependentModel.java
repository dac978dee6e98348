package dev.rvplan.model;

import java.util.List;

/** Each arm has its own rate measure, and no variant is in both. */
public record IndependentModel(RateMeasure cases, RateMeasure controls) implements CohortModel {
  @Override
  public JointSpectrum expected(ArmDraws followUp, ArmDraws pilot, int mostCopies) {
    ExpectedSpectrum inCases = cases.expected(followUp.cases(), pilot.cases(), mostCopies);
    ExpectedSpectrum inControls =
        controls.expected(followUp.controls(), pilot.controls(), mostCopies);
    double[][] cells = new double[mostCopies + 1][mostCopies + 1];
    for (int k = 1; k <= mostCopies; k++) {
      cells[k][0] = inCases.ktons(k);
      cells[0][k] = inControls.ktons(k);
    }
    return new JointSpectrum(cells, inCases, inControls, 0);
  }

  @Override
  public List<RateMeasure> measures() {
    return List.of(controls, cases);
  }

  @Override
  public CohortModel scaled(double share) {
    return new IndependentModel(cases.scaled(share), controls.scaled(share));
  }

  @Override
  public CohortModel withoutEffect() {
    return new IndependentModel(controls, controls);
  }
}
