package dev.rvplan.design;

import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Design;
import dev.rvplan.model.Dispersion;
import dev.rvplan.model.Effect;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.Evaluation;
import dev.rvplan.power.Scenario;

/** One test of everything that is sequenced. */
record WholePower(AssociationTest test, Scenario scenario) implements PowerModel {

  @Override
  public double rank(Design design) {
    return new Evaluation(test, scenario, design).rank(1);
  }

  @Override
  public double probit(Design design, boolean brief, boolean held) {
    Evaluation full = new Evaluation(test, scenario, design);
    Evaluation evaluation = brief ? full.brief() : full;
    return held ? evaluation.calibrated(1) : evaluation.probit(1);
  }

  @Override
  public double unlinked(Design design) {
    return new Evaluation(test, scenario.with(scenario.model(), Dispersion.NONE), design).probit(1);
  }

  @Override
  public int simulatedStudies(Design design) {
    return new Evaluation(test, scenario, design).simulatedStudies();
  }

  @Override
  public PowerModel withKind(String kind) {
    return new WholePower(test.withKind(kind), scenario);
  }

  @Override
  public PowerModel with(CohortModel arms) {
    return new WholePower(test, scenario.with(arms, scenario.dispersion()));
  }

  @Override
  public PowerModel with(Effect effect) {
    return new WholePower(test, scenario.with(effect));
  }
}
