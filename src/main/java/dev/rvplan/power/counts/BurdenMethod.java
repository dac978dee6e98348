package dev.rvplan.power.counts;

import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.model.Groups;
import dev.rvplan.numerics.Welch;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.Burdens;
import dev.rvplan.power.GeneFormula;
import dev.rvplan.power.TestMethod;
import dev.rvplan.power.TestMethod.Trait;
import dev.rvplan.power.linear.LinearMethod;
import dev.rvplan.simulate.Scenario;
import java.util.List;

/** Welch's t-test on each person's count of pooled-rare alleles. */
public final class BurdenMethod extends TestMethod implements CountRule {
  public static final String NAME = "burden";

  public BurdenMethod() {
    super(
        NAME,
        LinearMethod.NAME,
        List.of("Welch 1947"),
        Trait.POOLS_ARMS,
        Trait.TAKES_WEIGHTS,
        Trait.COMBINES_STAGES,
        Trait.RUNS_IN_STRATA);
  }

  @Override
  public String describe(AssociationTest test, Design design) {
    return test.sides()
        + test.weights()
        + "burden test, by Welch's t-test of each person's count of alleles";
  }

  @Override
  public List<String> rivals() {
    return List.of(ScoreMethod.NAME, CollapsingMethod.NAME);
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
