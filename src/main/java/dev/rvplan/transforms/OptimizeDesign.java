package dev.rvplan.transforms;

import dev.rvplan.calling.CallingRule;
import dev.rvplan.common.Api;
import dev.rvplan.common.Internal;
import dev.rvplan.common.Words;
import dev.rvplan.design.Cost;
import dev.rvplan.design.Plan;
import dev.rvplan.design.Planner;
import dev.rvplan.design.question.Depths;
import dev.rvplan.design.question.DesignSpace;
import dev.rvplan.design.question.Goal;
import dev.rvplan.design.question.Question;
import dev.rvplan.design.question.Testing;
import dev.rvplan.design.recruit.Screening;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.FitSettings;
import dev.rvplan.model.Design;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.study.Study;
import dev.rvplan.study.SweepPoint;
import java.util.List;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;

/**
 * Finds the best cases, controls and depth under each fit.
 *
 * <pre>{@code
 * PCollection<Plan> plan =
 *     fit.apply(
 *         OptimizeDesign.forBudget(250_000, Cost.of(0, 50, 4))
 *             .withTest(AssociationTest.burden(1, 0.05))
 *             .withCalling(CallingRule.altReads(3, 0.01, 0.25)));
 * }</pre>
 *
 * <p>The defaults are the paper's: singletons in a variant-count test, here at level 0.05, under
 * the threshold rule with 30 reads; and any depth from 1 to 100. A study file offers every other
 * setting.
 */
@Api
public final class OptimizeDesign extends PTransform<PCollection<Fit>, PCollection<Plan>> {
  private static final long serialVersionUID = 1L;

  private final Question question;

  private OptimizeDesign(Question question) {
    this.question = question;
  }

  /** The most power for a budget. */
  public static OptimizeDesign forBudget(double budget, Cost cost) {
    return of(Question.of(new Goal.Budget(budget), Depths.DEFAULT)).withCost(cost);
  }

  /** The least cost that reaches a power; if none does, the plan says so and gives the best. */
  public static OptimizeDesign forPower(double power, Cost cost) {
    return of(Question.of(new Goal.Target(power, Double.MAX_VALUE), Depths.DEFAULT)).withCost(cost);
  }

  /** The power of one design. */
  public static OptimizeDesign evaluate(Design design) {
    return of(
        Question.of(
            new Goal.Given(design.cases(), design.controls()), Depths.of(List.of(design.depth()))));
  }

  /** The question that a study asks. */
  public static OptimizeDesign of(Study study) {
    return of(questionOf(study));
  }

  /** The same under one of the study's {@link Study#assays assays}. */
  public static OptimizeDesign of(Study study, String assay) {
    SweepPoint first = study.only();
    return of(
        study.points().stream()
            .filter(point -> !first.assay().isEmpty() && point.assay().equalsIgnoreCase(assay))
            .findFirst()
            .map(SweepPoint::question)
            .orElseThrow(
                () ->
                    study.error(
                        "assays",
                        "there is no assay "
                            + Words.quote(assay)
                            + "; choose one that assays lists")));
  }

  static Question questionOf(Study study) {
    if (study.assays().size() > 1) {
      throw study.error(
          "assays",
          "this needs one assay, but the study has several; name it with OptimizeDesign.of(study,"
              + " assay)");
    }
    Question question = study.only().question();
    if (question == null) {
      throw study.error("design", "design is missing; add it");
    }
    return question;
  }

  @Internal
  public static OptimizeDesign of(Question question) {
    return new OptimizeDesign(question);
  }

  public OptimizeDesign withCost(Cost cost) {
    return of(question.with(question.space().with(cost), true));
  }

  public OptimizeDesign withTest(AssociationTest test) {
    return of(question.with(question.testing().with(test)));
  }

  public OptimizeDesign withCalling(CallingRule rule) {
    Testing testing = question.testing();
    return of(
        question.with(
            new Testing(
                testing.test(),
                testing.protocol().withCalling(rule),
                testing.newOnly(),
                testing.dispersion())));
  }

  /** Allows the depths from least to most, in steps. */
  public OptimizeDesign withDepths(double least, double most, double step) {
    return of(
        question.with(
            new DesignSpace(
                question.space().cost(),
                Depths.range(least, most, step),
                question.space().limits()),
            question.priced()));
  }

  /** Allows only equal arms. */
  public OptimizeDesign balanced() {
    return of(
        question.with(
            question.space().with(question.space().limits().withRatio(1)), question.priced()));
  }

  /**
   * Measures the trait in up to so many people, at a price each, and sequences only its two tails.
   */
  public OptimizeDesign fromTails(double perScreened, int mostScreened) {
    return of(question.with(new Screening(perScreened, mostScreened, 0)));
  }

  /** Tests only the variants that the pilot did not see. */
  public OptimizeDesign onNewVariants() {
    Testing testing = question.testing();
    return of(
        question.with(new Testing(testing.test(), testing.protocol(), true, testing.dispersion())));
  }

  /** Simulates the designs that this transform chooses, under its own calling rule and test. */
  public SimulatePower simulated(int replicates) {
    return new SimulatePower(question, null, replicates, FitSettings.DEFAULT_SEED);
  }

  /** This transform without the steps and data that a study does not need. */
  PTransform<PCollection<Fit>, PCollection<Plan>> forStudy(boolean regions, boolean simulated) {
    Question asked = question;
    return PTransform.compose(
        fits ->
            regions
                ? EvaluateGenes.afterSearch(fits, asked, !simulated)
                : Step.map(
                    fits, "Search", RecordCoder.of(Plan.class), fit -> Planner.plan(fit, asked)));
  }

  @Override
  public PCollection<Plan> expand(PCollection<Fit> fits) {
    return EvaluateGenes.afterSearch(
        FitModel.refit(fits, question.testing().test().rarity()), question, false);
  }
}
