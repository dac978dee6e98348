package dev.rvplan.power;

import dev.rvplan.common.Citation;
import dev.rvplan.common.Warning;
import dev.rvplan.model.Design;
import dev.rvplan.model.Groups;
import dev.rvplan.numerics.Welch;
import dev.rvplan.simulate.Scenario;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * The regression of a measured trait on whether a person carries any of a gene's rare alleles
 * (Morris and Zeggini 2010), which is Student's t-test between carriers and the rest.
 */
final class LinearTest implements TestMethod {
  static final String NAME = "linear";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Set<Trait> traits() {
    return EnumSet.of(
        Trait.POOLS_ARMS, Trait.ONE_GROUP, Trait.TWO_SIDED_BY_DEFAULT, Trait.MAF_BY_DEFAULT);
  }

  @Override
  public List<Citation> citations() {
    return List.of(
        new Citation(
            "Morris and Zeggini 2010",
            "Morris AP, Zeggini E (2010). An evaluation of statistical approaches to rare variant"
                + " analysis in genetic association studies. Genetic Epidemiology 34:188-193."));
  }

  @Override
  public String describe(AssociationTest test, Design design) {
    return test.sides() + "burden test, by linear regression of the trait on carrying alleles";
  }

  @Override
  public NullRate nullRate(boolean drifts) {
    return NullRate.NOMINAL;
  }

  @Override
  public GeneFormula formula(AssociationTest test, Scenario study, Groups groups) {
    Design design = groups.table();

    return new LinearFormula(test, design);
  }

  @Override
  public PValue pValue(AssociationTest test, Scenario scenario, Design design) {
    return study -> {
      double[] trait = study.trait();
      double[] burdens = new Burdens(test, study).cases;
      SimpleRegression regression = new SimpleRegression();
      for (int person = 0; person < trait.length; person++) {
        regression.addData(burdens[person] > 0 ? 1 : 0, trait[person]);
      }
      double t = regression.getSlope() / regression.getSlopeStdErr();
      return Double.isNaN(t) ? 1 : new Welch(t, trait.length - 2.0).pValue(test.twoSided());
    };
  }

  @Override
  public List<Warning> cautions(Situation at) {
    return at.carrierCautions("use test.kind skat");
  }
}
