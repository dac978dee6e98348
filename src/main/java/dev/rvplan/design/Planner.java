package dev.rvplan.design;

import static java.util.Objects.requireNonNull;

import dev.rvplan.calling.CallingRule;
import dev.rvplan.common.Interval;
import dev.rvplan.common.Warning;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.StageScore;
import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.model.Dispersion;
import dev.rvplan.numerics.BootstrapIntervals;
import dev.rvplan.numerics.GoldenSectionSearch;
import dev.rvplan.numerics.IntegerBisection;
import dev.rvplan.numerics.Special;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.Evaluation;
import dev.rvplan.power.Scenario;
import dev.rvplan.power.TestMethod;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers a design question under a fit. */
public final class Planner {
  private final Fit fit;
  private final Question question;
  private final DesignSpace space;
  private final Scenario scenario;
  private final GeneSet genes;
  private final Progress progress;
  private final AssociationTest test;
  private final Objective plugIn;
  private final @Nullable Objective uncertain;
  private final Objective objective;
  private final Search search;

  private final List<Warning> conflicts;

  private Planner(Fit given, Question question) {
    fit = given.measuredOn(question.testing().test().rarity());
    conflicts = Conflicts.check(question, fit);
    this.question = question;
    space = question.space();
    scenario = question.testing().scenario(fit);
    genes = GeneSet.of(fit.regions(), question.genes());
    AssociationTest asked = question.testing().test();
    progress = Progress.of(fit.stages(), question.staging(), space.cost(), asked);
    test =
        asked.withLevel(
            progress.level()
                / (question.genes().corrected() ? Math.max(1, fit.regions().size()) : 1));
    plugIn = new Objective(test, genes, List.of(scenario));
    List<Scenario> copies = question.testing().copies(fit);
    uncertain = copies.isEmpty() ? null : new Objective(test, genes, copies);
    objective = question.assurance() && uncertain != null ? uncertain : plugIn;
    search = objective.search(space);
  }

  /** The plan, with the designs around it. */
  public static Plan plan(Fit fit, Question question) {
    return new Planner(fit, question).plan(true);
  }

  /** The plan alone, without curves or alternatives. */
  public static Plan bare(Fit fit, Question question) {
    return new Planner(fit, question).plan(false);
  }

  private Plan plan(boolean explored) {
    double budget = budgetLeft();
    if (progress.finished()) {
      return stop(Plan.Verdict.STOP_FINISHED);
    }
    if (targetAlreadyMet()) {
      return stop(Plan.Verdict.STOP_TARGET_MET);
    }
    if (!(question.goal() instanceof Goal.Given) && !space.affords(space.cheapest(), budget)) {
      if (fit.stages().isEmpty()) {
        space.requireAffordable("the budget", budget);
      }
      return stop(Plan.Verdict.STOP_FUTILE);
    }
    Design design = choose(budget);
    Plan.Verdict verdict = Plan.Verdict.FOUND;
    if (!hasPower(design)) {
      verdict = Plan.Verdict.NO_EFFECT;
      design =
          question.goal() instanceof Goal.Given
              ? design
              : question.goal() instanceof Goal.Budget ? evenDesign(budget) : space.cheapest();
    }
    if (question.goal() instanceof Goal.Target target && objective.value(design) < target.power()) {
      verdict = !fit.stages().isEmpty() ? Plan.Verdict.STOP_FUTILE : Plan.Verdict.UNREACHABLE;
    }
    Explorer explorer = new Explorer(question, scenario, fit, objective, search);
    double spend = question.goal() instanceof Goal.Budget ? budget : space.cost(design);
    if (explored && verdict == Plan.Verdict.FOUND && question.goal() instanceof Goal.Budget) {
      design = explorer.polish(design, spend);
    }
    if (verdict == Plan.Verdict.FOUND
        && question.goal() instanceof Goal.Budget
        && space.cost(design) < 0.9 * budget) {
      design = noDeeperThanUseful(design);
    }
    Outcome outcome = outcome(design);
    SensitivityAnalysis around =
        explored
            ? explorer.around(design, spend, verdict == Plan.Verdict.FOUND)
            : SensitivityAnalysis.NONE;
    List<RegionPower> regions =
        RegionPowers.of(fit.regions(), genes, test, scenario, design, question);
    return new Plan(
        fit,
        verdict,
        outcome,
        test,
        around,
        regions,
        genes.typicalShare(),
        progress,
        PlanChecks.run(
            fit,
            question,
            verdict,
            outcome,
            test,
            scenario,
            Stream.concat(
                    BetterTest.find(question, test, scenario, plugIn, outcome, spend).stream(),
                    conflicts.stream())
                .toList()));
  }

  private double budgetLeft() {
    Goal goal = question.goal();
    return (goal instanceof Goal.Budget budget
            ? budget.budget()
            : goal instanceof Goal.Target target ? target.mostBudget() : Double.MAX_VALUE)
        - progress.spent();
  }

  /**
   * Under a combination test the smallest further stage would already do. Otherwise the latest
   * stage after the pilot is the follow-up, and it has the power that was asked for.
   */
  private boolean targetAlreadyMet() {
    if (!(question.goal() instanceof Goal.Target target) || fit.stages().isEmpty()) {
      return false;
    }
    if (progress.combinedZ() != null) {
      return progress.level() >= target.power();
    }
    StageScore last = fit.stages().get(fit.stages().size() - 1);
    return fit.stages().size() > 1
        && Math.min(last.cases(), last.controls()) >= 2
        && !question.testing().newOnly()
        && !fit.requireArms().excessInDoubt()
        && objective.value(
                new Design(
                    last.cases(),
                    last.controls(),
                    last.depth() > 0 ? last.depth() : Depths.DEEPEST))
            >= target.power();
  }

  private Design choose(double budget) {
    if (question.goal() instanceof Goal.Given given) {
      IntFunction<Design> at =
          index -> new Design(given.cases(), given.controls(), space.depths().at(index));
      IntToDoubleFunction rank = index -> search.rank(at.apply(index));
      int last = space.depths().size() - 1;
      int coarse =
          Arrays.stream(space.depths().spread(24, last))
              .boxed()
              .max(Comparator.comparingDouble(rank::applyAsDouble))
              .orElseThrow();
      return at.apply(GoldenSectionSearch.near(rank, coarse, 0, last, last / 48, 1));
    }
    if (!scenario.hasEffect()) {
      return space.cheapest();
    }
    if (!(question.goal() instanceof Goal.Target target)) {
      return requireNonNull(search.best(budget, true));
    }
    Design cheapest = new LeastCost(search, space, objective::value).find(target.power(), budget);
    return test.method().is(TestMethod.Trait.DISCRETE)
            && objective.value(cheapest) >= target.power()
        ? new Headroom(space, objective::value, target.power()).around(cheapest, budget)
        : cheapest;
  }

  /** Where people run out before money does, depth that adds under 0.1 points is not bought. */
  private Design noDeeperThanUseful(Design design) {
    IntFunction<Design> at =
        index -> new Design(design.cases(), design.controls(), space.depths().at(index));
    int own = space.depths().indexAtMost(design.depth());
    int least =
        IntegerBisection.last(
            index -> search.rank(at.apply(index)) > search.rank(design) - 0.0025, own, -1);
    return least == own ? design : at.apply(least);
  }

  private boolean hasPower(Design design) {
    double byChance =
        question.genes().anyDiscovery()
            ? -Math.expm1(
                genes.size() * Math.log1p(-test.level() * question.genes().associatedFraction()))
            : test.level();
    Evaluation evaluation = new Evaluation(test, scenario, design);
    double statistic = evaluation.statistic(genes.typicalShare()).t();
    boolean pointsTheRightWay = objective != plugIn || test.twoSided() || statistic > 0;
    // A given design may simply be too small. A best design that does no better than chance has
    // nothing to find.
    return scenario.hasEffect()
        && pointsTheRightWay
        && (question.goal() instanceof Goal.Given
            || objective.value(design) > byChance
            || (test.twoSided() ? Math.abs(statistic) : statistic) > 0.01);
  }

  /** Equal arms, at the depth that reads the most chromosomes for the money. */
  private Design evenDesign(double budget) {
    return Arrays.stream(space.depths().spread(60, search.deepest(budget)))
        .mapToObj(
            index ->
                Optional.ofNullable(search.allocation(space.depths().at(index), budget).even()))
        .flatMap(Optional::stream)
        .max(Comparator.comparingDouble(design -> scenario.protocol().draws(design).read()))
        .orElse(space.cheapest());
  }

  private Outcome outcome(Design design) {
    Evaluation evaluation = new Evaluation(test, scenario, design);
    double share = genes.typicalShare();
    double probit = plugIn.probits(design)[0];
    double[] copies = uncertain == null ? new double[] {probit} : uncertain.probits(design);
    Interval probits = BootstrapIntervals.percentiles(probit, copies);
    CallingRule calling = scenario.protocol().calling();
    return new Outcome(
        design,
        question.priced() ? space.cost(design) : null,
        new Interval(
            Special.normal(probit), Special.normal(probits.low()), Special.normal(probits.high())),
        Arrays.stream(copies).map(Special::normal).average().orElseThrow(),
        plugIn.value(design),
        Special.normal(
            new Evaluation(test, scenario.with(scenario.model(), Dispersion.NONE), design)
                .probit(share)),
        Special.normal(evaluation.nullProbit(share)),
        evaluation.statistic(share),
        evaluation.dispersion(share),
        calling.callProbability(design.depth()),
        calling.falseCalls(design.depth()).perPerson(),
        evaluation.rareVariants(Arm.CASES),
        evaluation.rareVariants(Arm.CONTROLS),
        evaluation.allelesPerControl(share),
        evaluation.simulatedStudies(),
        evaluation.simulatedStudies() == 0 ? 0 : plugIn.standardError(design));
  }

  private Plan stop(Plan.Verdict verdict) {
    return new Plan(
        fit,
        verdict,
        null,
        test,
        SensitivityAnalysis.NONE,
        List.of(),
        genes.typicalShare(),
        progress,
        fit.warnings());
  }
}
