package dev.rvplan.design;

import dev.rvplan.design.question.GeneAim;
import dev.rvplan.design.search.GeneSample;
import dev.rvplan.design.search.PowerModel;
import dev.rvplan.fit.Fit;
import dev.rvplan.gene.GeneModel;
import dev.rvplan.model.AncestryShares;
import dev.rvplan.model.Design;
import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.Welch;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.simulate.Scenario;
import java.util.Map;

/** The engine's figures for one test of everything, in a scenario that is given and not fitted. */
public final class WholeStudy {
  private final PowerModel model;

  public WholeStudy(AssociationTest test, Scenario scenario) {
    this(test, scenario, GeneSample.MOST_DRAWS);
  }

  /** On fewer draws, where a rough figure will do. */
  public WholeStudy(AssociationTest test, Scenario scenario, int draws) {
    model =
        PowerModel.of(
            GeneModel.of(Fit.of(scenario.model()).tested(Map.of()), scenario, test.rarity()),
            test,
            AncestryShares.ONE,
            GeneAim.DEFAULT,
            draws);
  }

  public double rank(Design design) {
    return model.rank(design);
  }

  public double power(Design design) {
    return Special.normal(model.probit(design, false, false));
  }

  public double briefPower(Design design) {
    return Special.normal(model.probit(design, true, false));
  }

  public double falsePositiveRate(Design design) {
    return model.at(design).falsePositiveRate(0, model.sample()::at);
  }

  public Welch statistic(Design design) {
    return model.at(design).mask(0).statistic(model.sample().posterior.typical());
  }

  public double rareInCases(Design design) {
    return model.at(design).mask(0).counted(model.sample().posterior.typical()).inCases();
  }
}
