package dev.rvplan.design.recruit;

import dev.rvplan.design.Cost;
import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import java.io.Serializable;

/**
 * An ancestry that a study may recruit from.
 *
 * @param caseShare its weight among the cases; negative to let the search choose
 * @param perCase its price for each sample; negative for the study's usual one
 * @param mostCases how many are available
 * @param inbreeding its coefficient; negative for the study's
 */
public record Ancestry(
    String name,
    double caseShare,
    double controlShare,
    double perCase,
    double perControl,
    int mostCases,
    int mostControls,
    double inbreeding)
    implements Serializable {
  public Ancestry(
      String name,
      double caseShare,
      double controlShare,
      double perCase,
      double perControl,
      int mostCases,
      int mostControls) {
    this(name, caseShare, controlShare, perCase, perControl, mostCases, mostControls, -1);
  }

  double share(Arm arm) {
    return arm.of(caseShare, controlShare);
  }

  double perSample(Arm arm, Cost usual) {
    double own = arm.of(perCase, perControl);
    return own >= 0 ? own : arm.of(usual.perCase(), usual.perControl());
  }

  int most(Arm arm) {
    return arm.of(mostCases, mostControls);
  }

  Ancestry withShares(double ofCases, double ofControls) {
    return new Ancestry(
        name, ofCases, ofControls, perCase, perControl, mostCases, mostControls, inbreeding);
  }

  /** This ancestry where only a share of its people can be sequenced, each at a further price. */
  Ancestry screened(double share, double more) {
    return new Ancestry(
        name,
        caseShare,
        controlShare,
        perCase < 0 ? perCase : perCase + more,
        perControl < 0 ? perControl : perControl + more,
        mostCases == Design.MOST_PEOPLE ? mostCases : (int) (share * mostCases),
        mostControls == Design.MOST_PEOPLE ? mostControls : (int) (share * mostControls),
        inbreeding);
  }

  Ancestry named(String spelling) {
    return new Ancestry(
        spelling,
        caseShare,
        controlShare,
        perCase,
        perControl,
        mostCases,
        mostControls,
        inbreeding);
  }
}
