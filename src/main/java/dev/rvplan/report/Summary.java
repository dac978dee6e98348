package dev.rvplan.report;

import static java.util.Objects.requireNonNull;

import dev.rvplan.common.Interval;
import dev.rvplan.common.Words;
import dev.rvplan.design.Criterion;
import dev.rvplan.design.CurvePoint;
import dev.rvplan.design.Goal;
import dev.rvplan.design.Outcome;
import dev.rvplan.design.Plan;
import dev.rvplan.design.Progress;
import dev.rvplan.design.Question;
import dev.rvplan.fit.Arms;
import dev.rvplan.fit.Fit;
import dev.rvplan.forecast.CohortForecast;
import dev.rvplan.model.Design;
import dev.rvplan.numerics.Special;
import dev.rvplan.power.SimulatedPower;
import dev.rvplan.study.Finding;
import dev.rvplan.study.Study;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The answer in plain sentences: one that says what to do, and a few that say why. */
final class Summary {
  private static final int SWEEP_LINES = 12;

  private final Study study;
  private final List<Answer> answers;
  private final Finding finding;
  private final Fit fit;
  private final @Nullable Question question;

  Summary(Study study, List<Answer> answers) {
    this.study = study;
    this.answers = answers;
    finding = answers.get(0).finding();
    fit = finding.fit();
    question = answers.get(0).point().question();
  }

  List<String> lines() {
    return Stream.of(lead().stream(), details().stream())
        .flatMap(lines -> lines)
        .map(Words::printable)
        .toList();
  }

  /** The answer, after the reason to distrust it if the pilot shows no excess. */
  List<String> lead() {
    if (!study.axes().isEmpty()) {
      return List.of(
          "Ran " + answers.size() + " combinations of " + String.join(" and ", study.axes()) + ".");
    }
    Plan plan = finding.plan();
    if (plan == null || question == null) {
      return List.of(
          "The study asks for no design; its forecasts are in the tables and the report.");
    }
    List<String> lead = new ArrayList<>();
    boolean doubtful = fit.requireArms().excessInDoubt();
    if (doubtful) {
      lead.add(fit.warnings().get(0).message());
    }
    lead.add(answer(plan, question, doubtful));
    return lead;
  }

  private String answer(Plan plan, Question question, boolean doubtful) {
    Outcome outcome = plan.outcome();
    Progress progress = plan.progress();
    String target =
        question.goal() instanceof Goal.Target wanted ? Words.percent(wanted.power()) : "";
    if (outcome == null) {
      Double z = progress.combinedZ();
      return switch (plan.verdict()) {
        case STOP_TARGET_MET ->
            z == null
                ? "Stop: the latest stage already gives the test the power of "
                    + target
                    + " that was asked for."
                : "Stop enlarging the study: the evidence so far gives even the smallest last stage"
                    + " a power of "
                    + target
                    + " or more.";
        case STOP_FINISHED ->
            "Stop: all planned stages are in. Together they give z = "
                + Words.rough(requireNonNull(z))
                + ", one-sided p = "
                + Words.significant(Special.normal(-z), 2)
                + ", which is "
                + (Special.normal(-z) < progress.level() ? "" : "not ")
                + "significant at level "
                + Words.exact(progress.level())
                + ".";
        default ->
            "Stop: the stages so far cost "
                + Words.rough(progress.spent())
                + ", and what is left of the budget does not pay for two people an arm.";
      };
    }
    String design = priced(plan, outcome, answers.get(0).point().assay());
    String power = power(plan, question, outcome);
    if (question.criterion() == Criterion.VARIANTS) {
      return (question.goal() instanceof Goal.Given ? "With " : "Sequence ")
          + design
          + ": "
          + newVariants()
          + ", and "
          + power
          + ".";
    }
    return switch (plan.verdict()) {
      case UNREACHABLE ->
          "A power of "
              + target
              + " cannot be reached. About the best is "
              + design
              + ": "
              + power
              + ".";
      case STOP_FUTILE ->
          "Stop: a power of "
              + target
              + " cannot be reached with what is left. The best would be "
              + design
              + ": "
              + power
              + ".";
      case NO_EFFECT ->
          "No design has more power than the test's level. For instance "
              + design
              + ": "
              + power
              + ".";
      default ->
          (question.goal() instanceof Goal.Given
                  ? "With "
                  : doubtful
                      ? "Only if that excess were real, the best design would be "
                      : plan.fit().stages().isEmpty() ? "Sequence " : "Next, sequence ")
              + design
              + ": "
              + power
              + ".";
    };
  }

  /** A design and its cost in a phrase, with its assay if that has a name. */
  static String priced(Plan plan, Outcome outcome, String assay) {
    return plan.fit().phenotype().describe(outcome.design())
        + plan.tails()
            .map(tails -> ", out of " + Words.count(tails.screened()) + " screened")
            .orElse("")
        + (assay.isEmpty() ? "" : " with the assay " + assay)
        + (outcome.cost() == null ? "" : ", for a cost of " + Words.rough(outcome.cost()));
  }

  private String newVariants() {
    CohortForecast last = answers.get(0).newVariants().orElseThrow();
    return HtmlReport.describe(last.newVariants())
        + " new variants"
        + (last.cohort().equals(Fit.POOLED) ? "" : " in the controls");
  }

  private static String power(Plan plan, Question question, Outcome outcome) {
    Interval power = outcome.power();
    String name =
        plan.regions().isEmpty()
            ? plan.progress().combinedZ() == null ? "power " : "power, given the stages so far, "
            : question.genes().anyDiscovery()
                ? "chance of at least one discovery "
                : "mean power per region ";
    return name
        + Words.percent(power.estimate())
        + (power.low() == power.high()
            ? ""
            : " (95% interval "
                + Words.percent(power.low())
                + " to "
                + Words.percent(power.high())
                + ")");
  }

  /** What the answer rests on, and what lies near it. */
  List<String> details() {
    if (!study.axes().isEmpty()) {
      return sweep();
    }
    List<String> lines = new ArrayList<>();
    Plan plan = finding.plan();
    Outcome outcome = plan == null ? null : plan.outcome();
    if (plan != null && outcome != null && question != null) {
      aboutDesign(plan, outcome, question, lines);
    }
    aboutPilot(lines);
    return lines;
  }

  private void aboutDesign(Plan plan, Outcome outcome, Question asked, List<String> lines) {
    int existing = Math.min(asked.space().limits().existingControls(), outcome.design().controls());
    if (existing > 0) {
      lines.add(
          "Of the controls, "
              + Words.count(existing)
              + " are already sequenced and "
              + Words.count(outcome.design().controls() - existing)
              + " are new.");
    }
    lines.addAll(AssayReport.details(answers.get(0)));
    lines.addAll(TraitWords.details(fit, outcome));
    lines.addAll(AncestryReport.details(outcome, asked));
    lines.add(
        "Test: "
            + GeneWords.test(plan, outcome.design())
            + (asked.testing().newOnly() ? ", among variants that the pilot did not see" : "")
            + ", at level "
            + Words.significant(plan.test().level(), 3)
            + GeneWords.where(plan, asked)
            + ".");
    if (outcome.simulatedStudies() > 0) {
      lines.add(Methods.simulation(outcome));
    }
    if (outcome.power().low() < outcome.power().high()) {
      lines.add(
          "Averaged over what the "
              + (fit.cohorts().isEmpty() ? "reference" : "pilot")
              + " leaves uncertain, the power (assurance) is "
              + Words.percent(outcome.assurance())
              + ".");
    }
    if (outcome.power().estimate() - outcome.calibratedPower() > 0.005) {
      lines.add(
          "The test rejects somewhat too often here. Held to its level, as designs are when"
              + " compared, its power is "
              + Words.percent(outcome.calibratedPower())
              + ".");
    }
    if (plan.verdict() == Plan.Verdict.FOUND
        && asked.goal() instanceof Goal.Budget budget
        && outcome.cost() != null
        && plan.progress().spent() + outcome.cost() < 0.9 * budget.budget()) {
      lines.add("The rest of the budget would buy no more power within the study's limits.");
    }
    if (!plan.regions().isEmpty()) {
      lines.addAll(GeneWords.details(plan, asked));
    }
    List<Design> near = plan.sensitivity().nearOptimal();
    if (near.size() > 1) {
      lines.add(
          "For the same budget, within one point of this power: "
              + (fit.phenotype().measured()
                  ? range(near, Design::people, " people")
                  : range(near, Design::cases, " cases")
                      + ", "
                      + range(near, Design::controls, " controls"))
              + ", "
              + range(near, Design::depth, "x")
              + ".");
    }
    CurvePoint detectable = plan.sensitivity().detectable();
    if (detectable != null) {
      lines.add(
          (fit.phenotype().measured()
                  ? "The beta nearest to 0 that this "
                  : detectable.series() < 1
                      ? "The odds ratio nearest to 1 that this "
                      : "The smallest odds ratio that this ")
              + (asked.goal() instanceof Goal.Given || asked.criterion() == Criterion.VARIANTS
                  ? "design"
                  : "budget")
              + " detects with "
              + Words.percent(detectable.power())
              + (plan.regions().isEmpty() || asked.genes().anyDiscovery()
                  ? " power is "
                  : " mean power is ")
              + Words.significant(fit.phenotype().size(detectable.series()), 3)
              + (fit.genes().masks().size() > 1
                  ? ", in the first mask that has an effect, with the others"
                      + (fit.phenotype().measured() ? "" : "' logarithms")
                      + " in proportion."
                  : "."));
    }
    SimulatedPower check = finding.check();
    if (check != null) {
      lines.add(
          "In "
              + Words.count((double) check.replicates())
              + " simulated studies"
              + (plan.regions().isEmpty() ? "" : " of single genes")
              + " the test rejected "
              + Words.percent(check.power())
              + " of the time (standard error "
              + Words.percent(check.standardError())
              + "); for unlinked variants like theirs, the formula gives "
              + Words.percent(outcome.unlinkedPower())
              + ".");
    }
  }

  private static String range(List<Design> designs, ToDoubleFunction<Design> field, String unit) {
    String least = Words.rough(designs.stream().mapToDouble(field).min().orElseThrow());
    String most = Words.rough(designs.stream().mapToDouble(field).max().orElseThrow());
    return (least.equals(most) ? least : least + " to " + most) + unit;
  }

  private void aboutPilot(List<String> lines) {
    List<String> cohorts =
        fit.cohorts().stream()
            .filter(cohort -> !cohort.cohort().equals(Fit.POOLED))
            .map(
                cohort ->
                    TraitWords.pilot(cohort, fit.phenotype())
                        + " with "
                        + Words.count(cohort.observed().variants())
                        + " variants")
            .toList();
    if (cohorts.isEmpty()) {
      lines.add(
          "There is no pilot: "
              + (fit.genes().reference().isEmpty()
                  ? "the model's parameters were given."
                  : "the genes are those of " + fit.genes().reference() + "."));
      return;
    }
    Plan plan = finding.plan();
    lines.add(
        (fit.stages().isEmpty()
                ? "Pilot: "
                : "Completed stages ("
                    + fit.stages().size()
                    + (plan != null && question != null && question.priced()
                        ? ", costing " + Words.rough(plan.progress().spent())
                        : "")
                    + "): ")
            + String.join(" and ", cohorts)
            + ".");
    PriorWords.summary(fit).ifPresent(lines::add);
    Arms arms = fit.requireArms();
    Interval excess = arms.excess();
    if (excess != null && arms.excessMeasured() && !arms.excessInDoubt()) {
      lines.add(
          "Cases have "
              + Words.rough(excess.estimate())
              + " times the rare variants of controls (95% interval "
              + Words.rough(excess.low())
              + " to "
              + Words.rough(excess.high())
              + ").");
    }
  }

  private List<String> sweep() {
    List<String> lines = new ArrayList<>();
    for (Answer each : answers) {
      String label = String.join(", ", each.point().labels());
      each.finding()
          .outcome()
          .ifPresent(
              outcome ->
                  lines.add(
                      label
                          + ": "
                          + (each.assays().isEmpty() ? "" : each.point().assay() + ", ")
                          + each.finding().fit().phenotype().describe(outcome.design())
                          + ", power "
                          + Words.percent(outcome.power().estimate())
                          + "."));
    }
    return lines.size() <= SWEEP_LINES
        ? lines
        : Stream.concat(lines.stream().limit(SWEEP_LINES), Stream.of("The rest are in design.tsv."))
            .toList();
  }
}
