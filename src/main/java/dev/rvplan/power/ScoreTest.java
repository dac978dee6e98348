package dev.rvplan.power;

import dev.rvplan.common.Citation;
import dev.rvplan.model.Design;
import dev.rvplan.numerics.Probits;
import dev.rvplan.numerics.ScoreSaddlepoint;
import dev.rvplan.numerics.Special;
import dev.rvplan.simulate.Scenario;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * The score test of each person's weighted allele count, with the saddlepoint null of Dey et al.
 * (2017): the burden test of SAIGE-GENE (Zhou et al. 2020), without covariates or relatives.
 *
 * <p>SAIGE takes the normal tail within two standard errors, to save time. Here the saddlepoint is
 * used throughout, which differs only at levels above about 0.02.
 */
final class ScoreTest extends TableTest {
  static final String NAME = "score";

  static final Citation DEY =
      new Citation(
          "Dey et al. 2017",
          "Dey R, Schmidt EM, Abecasis GR, Lee S (2017). A fast and accurate algorithm to test for"
              + " binary phenotypes and its application to PheWAS. American Journal of Human"
              + " Genetics 101:37-49.");

  static final Citation ZHOU =
      new Citation(
          "Zhou et al. 2020",
          "Zhou W, Zhao Z, Nielsen JB, et al. (2020). Scalable generalized linear mixed model for"
              + " region-based association tests in large biobanks and cohorts. Nature Genetics"
              + " 52:634-639.");

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Set<Trait> traits() {
    Set<Trait> traits = super.traits();
    traits.addAll(List.of(Trait.TAKES_WEIGHTS, Trait.WEIGHTED_BY_DEFAULT, Trait.COMBINES_STAGES));
    return traits;
  }

  @Override
  public List<Citation> citations() {
    return List.of(DEY, ZHOU);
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
