package dev.rvplan.power.counts;

import dev.rvplan.model.Design;
import dev.rvplan.numerics.Probits;
import dev.rvplan.numerics.ScoreSaddlepoint;
import dev.rvplan.numerics.Special;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.Burdens;
import dev.rvplan.simulate.Scenario;
import java.util.Arrays;
import java.util.List;

/**
 * The score test of each person's weighted allele count, with the saddlepoint null of Dey et al.
 * (2017): the burden test of SAIGE-GENE (Zhou et al. 2020), without covariates or relatives.
 *
 * <p>SAIGE takes the normal tail within two standard errors, to save time. Here the saddlepoint is
 * used throughout, which differs only at levels above about 0.02.
 */
public final class ScoreMethod extends TableMethod {
  public static final String NAME = "score";

  public ScoreMethod() {
    super(
        NAME,
        List.of("Dey et al. 2017", "Zhou et al. 2020"),
        Trait.TAKES_WEIGHTS,
        Trait.WEIGHTED_BY_DEFAULT,
        Trait.COMBINES_STAGES);
  }

  @Override
  public String describe(AssociationTest test, Design design) {
    return test.sides()
        + test.weights()
        + "burden score test, with the saddlepoint approximation (SPA), of alleles";
  }

  @Override
  public boolean countsCarriers() {
    return false;
  }

  @Override
  public boolean reflects() {
    return true;
  }

  /** For copies of one weight on distinct chromosomes, with as many homozygotes as are expected. */
  @Override
  double tableP(int inCases, int total, Design design, boolean twoSided) {
    double people = design.people();
    double twice = total * (total - 1.0) / (2 * (2 * people - 1));
    ScoreSaddlepoint law =
        new ScoreSaddlepoint(
            new double[] {0, 1, 2},
            new double[] {people - total + twice, total - 2 * twice, twice},
            design.caseShare());
    return Math.exp(law.logP(law.score(inCases), twoSided));
  }

  /**
   * The copies of many variants fall on people independently, and can outnumber the chromosomes. So
   * they are spread over enough people for none to have two.
   */
  @Override
  public double geneP(int inCases, int total, Design design, boolean twoSided) {
    ScoreSaddlepoint law =
        new ScoreSaddlepoint(
            new double[] {0, 1},
            new double[] {Math.max(design.people(), 500.0 * total), total},
            design.caseShare());
    return Math.exp(law.logP(law.score(inCases), twoSided));
  }

  @Override
  public PValue pValue(AssociationTest test, Scenario scenario, Design design) {
    return study -> {
      Burdens burdens = new Burdens(test, study);
      ScoreSaddlepoint law = ScoreSaddlepoint.of(burdens.cases, burdens.controls);
      return Math.exp(law.logP(burdens.score(), test.twoSided()));
    };
  }

  @Override
  public double stageScore(List<Integer> cases, List<Integer> controls) {
    double[] inCases = Special.untallied(cases);
    ScoreSaddlepoint law = ScoreSaddlepoint.of(inCases, Special.untallied(controls));
    return law.variance() > 0
        ? Probits.scoreOf(Math.exp(law.logP(law.score(Arrays.stream(inCases).sum()), false)))
        : 0;
  }
}
