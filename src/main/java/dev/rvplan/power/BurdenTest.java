package dev.rvplan.power;

import dev.rvplan.common.Citation;
import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.model.Groups;
import dev.rvplan.numerics.Welch;
import dev.rvplan.power.TestMethod.Trait;
import dev.rvplan.simulate.Scenario;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Welch's t-test on each person's count of pooled-rare alleles. */
final class BurdenTest implements TestMethod, CountTest {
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
    return EnumSet.of(
        Trait.POOLS_ARMS, Trait.TAKES_WEIGHTS, Trait.COMBINES_STAGES, Trait.RUNS_IN_STRATA);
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
  public GeneFormula formula(AssociationTest test, Scenario study, Groups groups) {
    return new TableFormula(
        new WelchPower(test, this, groups.table()), study.drifts(groups.design()));
  }

  @Override
  public boolean countsCarriers() {
    return false;
  }

  @Override
  public double geneP(int inCases, int total, Design design, boolean twoSided) {
    return WelchPower.of(inCases, total - inCases, design).pValue(twoSided);
  }

  @Override
  public PValue pValue(AssociationTest test, Scenario scenario, Design design) {
    return study -> {
      Burdens burdens = new Burdens(test, study);
      return Welch.ofStrata(burdens.byStratum(Arm.CASES), burdens.byStratum(Arm.CONTROLS))
          .pValue(test.twoSided());
    };
  }
}
