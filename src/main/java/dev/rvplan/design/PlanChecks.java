package dev.rvplan.design;

import dev.rvplan.common.Tuning;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.fit.Arms;
import dev.rvplan.fit.Extrapolation;
import dev.rvplan.fit.Fit;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Design;
import dev.rvplan.model.HierarchicalModel;
import dev.rvplan.model.IndependentModel;
import dev.rvplan.model.Rarity;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.Scenario;
import java.util.ArrayList;
import java.util.List;

/** The warnings that belong to a design rather than to the pilot. */
final class PlanChecks {
  private static final double FEW_FOR_NORMAL = 10;
  private static final int FEW_PEOPLE = 10;

  private PlanChecks() {}

  static List<Warning> run(
      Fit fit,
      Question question,
      Plan.Verdict verdict,
      Outcome outcome,
      AssociationTest test,
      Scenario scenario) {
    Arms arms = fit.requireArms();
    List<Warning> warnings =
        new ArrayList<>(fit.warnings().subList(0, arms.excessInDoubt() ? 1 : 0));
    int leading = warnings.size();
    if (question.goal() instanceof Goal.Target target && verdict != Plan.Verdict.FOUND) {
      warnings.add(
          new Warning(
              "target-unreachable",
              "No allowed design reaches a power of "
                  + Words.percent(target.power())
                  + ". The best that can be had is about "
                  + Words.percent(
                      question.assurance() ? outcome.assurance() : outcome.calibratedPower())
                  + ". Relax the limits or the level, or reconsider the effect."));
    }
    if (verdict == Plan.Verdict.NO_EFFECT || !scenario.hasEffect()) {
      warnings.add(
          new Warning(
              "no-effect",
              outcome.callProbability() < 0.01
                  ? "At depth "
                      + Words.exact(outcome.design().depth())
                      + " the calling rule finds almost no variants, so no design has more power"
                      + " than the test's level. Describe your caller under calling, or allow a"
                      + " greater depth."
                  : "Under this model cases have no more rare variants than controls, so no design"
                      + " has more power than the test's level. The design shown is not a"
                      + " recommendation. Assume an effect, or use a two-sided test if cases may"
                      + " have fewer."));
    }
    if (outcome.falsePositiveRate() > 1.5 * test.level()
        && outcome.falsePositiveRate() > test.level() + 1e-3 * outcome.power().estimate()) {
      warnings.add(
          new Warning(
              "level-inflated",
              "With no effect at all, the test would reject at a rate of "
                  + Words.percent(outcome.falsePositiveRate())
                  + " at this design, not "
                  + Words.percent(test.level())
                  + ". Held to its level, its power is "
                  + Words.percent(outcome.calibratedPower())
                  + ". Equal, well-matched arms avoid this."));
    }
    checkTest(fit, outcome, test, question, warnings);
    checkReach(fit, question, outcome, scenario, warnings);
    warnings.addAll(fit.warnings().subList(leading, fit.warnings().size()));
    return warnings;
  }

  private static void checkTest(
      Fit fit, Outcome outcome, AssociationTest test, Question question, List<Warning> warnings) {
    boolean counting = test.kind() == AssociationTest.Kind.VARIANT_COUNT;
    Design design = outcome.design();
    if (counting && fit.dispersion().overall() > 1.5) {
      warnings.add(
          new Warning(
              "poisson-variance",
              "The variant-count test takes counts to be Poisson, but people's numbers of rare"
                  + " alleles "
                  + (fit.dispersion().assumed() ? "usually" : "in this pilot")
                  + " vary more than that. Real power will be lower, and false positives more"
                  + " common, than shown. The burden test allows for it."));
    }
    if (!counting && question.testing().dispersion() == 0 && fit.dispersion().assumed()) {
      warnings.add(
          new Warning(
              "dispersion-assumed",
              "A spectrum does not show how much people differ in their numbers of rare alleles,"
                  + " and the power depends on it. The variance was taken to be "
                  + Words.rough(outcome.dispersion())
                  + " times the mean, but real pilots lie up to five times above or below that."
                  + " Plan on the low end of the power's interval, or give genotypes or"
                  + " test.dispersion."));
    }
    if (!counting && Math.min(design.cases(), design.controls()) < FEW_PEOPLE) {
      warnings.add(
          new Warning(
              "few-people",
              "With under "
                  + FEW_PEOPLE
                  + " people in an arm the formula overstates the power, by 20 points or more at"
                  + " two. An effect this easy to find is rare, so check the assumed one, and"
                  + " simulate with check.replicates."));
    }
    if (counting
        && design.cases() != design.controls()
        && test.rarity().scope() != Rarity.Scope.POOLED) {
      warnings.add(
          new Warning(
              "unequal-arms",
              "With unequal arms the smaller has more rare variants per person even without an"
                  + " effect. The power shown is net of that, so the real analysis needs a"
                  + " permutation null; design.balanced avoids the need."));
    }
    if (counting && outcome.rareInCases() + outcome.rareInControls() < FEW_FOR_NORMAL) {
      warnings.add(
          new Warning(
              "few-rare-variants",
              "The design expects only "
                  + Words.rough(outcome.rareInCases() + outcome.rareInControls())
                  + " rare variants, too few for the variant-count test's formula. Check it with"
                  + " check.replicates."));
    }
    if (!fit.regions().isEmpty()
        && question.genes().corrected()
        && question.testing().test().level() < 1e-3) {
      warnings.add(
          new Warning(
              "level-corrected-twice",
              "test.level looks already corrected for many genes, and was divided by "
                  + fit.regions().size()
                  + " again. Set regions.correction to none to use it as it is."));
    }
  }

  private static void checkReach(
      Fit fit, Question question, Outcome outcome, Scenario scenario, List<Warning> warnings) {
    double reach =
        Extrapolation.reach(
            fit.requireArms().pilot().read(), scenario.protocol().draws(outcome.design()).read());
    CohortModel model = scenario.model();
    List<RateMeasure> used =
        model instanceof IndependentModel separate
            ? List.of(separate.cases(), separate.controls())
            : List.of(((HierarchicalModel) model).base());
    if (reach > Tuning.VALIDATED_REACH
        && fit.cohorts().stream()
            .anyMatch(cohort -> !cohort.curve().isGiven() && used.contains(cohort.measure()))) {
      warnings.add(Extrapolation.beyondReach(reach));
    }
    Depths depths = question.space().depths();
    double depth = outcome.design().depth();
    if (depths.listed().isEmpty()
        && depths.size() > 2
        && scenario.hasEffect()
        && !(question.goal() instanceof Goal.Given)
        && (depth == depths.at(0) || depth == depths.at(depths.size() - 1))) {
      warnings.add(
          new Warning(
              "depth-at-limit",
              "The best depth, "
                  + Words.exact(depth)
                  + ", is at the end of the range in design.depth. A wider range may do better."));
    }
  }
}
