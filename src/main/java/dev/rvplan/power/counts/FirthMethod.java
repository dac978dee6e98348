package dev.rvplan.power.counts;

import dev.rvplan.model.Design;
import dev.rvplan.numerics.Special;
import dev.rvplan.power.AssociationTest;
import java.util.List;

/**
 * The penalised likelihood ratio test of Firth (1993) and Heinze and Schemper (2002) on carriers,
 * as in regenie's burden test. Without covariates it is the G-test after adding ½ to each cell.
 *
 * <p>With few carriers those halves lean towards the smaller arm. One test bears that, but over
 * stages it adds up and breaks the level, so this test does not combine them.
 */
public final class FirthMethod extends TableMethod {
  public static final String NAME = "firth";

  public FirthMethod() {
    super(NAME, List.of("Firth 1993", "Heinze and Schemper 2002"));
  }

  @Override
  public String describe(AssociationTest test, Design design) {
    return test.sides()
        + "burden test, by Firth's penalised logistic regression on carrying alleles";
  }

  @Override
  public boolean countsCarriers() {
    return true;
  }

  @Override
  public double centre(int total, Design design) {
    return (total + 1.0) * (design.cases() + 1.0) / (design.people() + 2.0) - 0.5;
  }

  @Override
  double tableP(int inCases, int total, Design design, boolean twoSided) {
    if (total == 0 || total == design.people()) {
      return 1;
    }
    double excess = inCases - centre(total, design);
    double deviance =
        cell(inCases, excess)
            + cell(total - inCases, -excess)
            + cell(design.cases() - inCases, -excess)
            + cell(design.controls() - total + inCases, excess);
    double root = Math.copySign(Math.sqrt(2 * Math.max(0, deviance)), excess);
    return twoSided ? 2 * Special.normal(-Math.abs(root)) : Special.normal(-root);
  }

  /** Observed × ln(observed / expected), for a cell that is so far above its expectation. */
  private static double cell(int count, double excess) {
    return -(count + 0.5) * Math.log1p(-excess / (count + 0.5));
  }
}
