package dev.rvplan.cli;

import static java.util.Objects.requireNonNull;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.design.Outcome;
import dev.rvplan.design.Plan;
import dev.rvplan.design.Planner;
import dev.rvplan.design.question.Goal;
import dev.rvplan.design.question.Question;
import dev.rvplan.fit.FitSettings;
import dev.rvplan.fit.Fitter;
import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.ingest.assemble.GeneAssembly;
import dev.rvplan.ingest.assemble.Summaries;
import dev.rvplan.io.Storage;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.study.Study;
import dev.rvplan.study.SweepPoint;
import dev.rvplan.transforms.IngestPilot;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.beam.sdk.Pipeline;

/**
 * Tries a draft on its own data, to find a budget at which the power is neither nil nor certain.
 */
final class FirstBudget {
  /** A larger pilot is not read for this. Its study asks for the least cost of a power instead. */
  private static final long MOST_BYTES = 256L << 20;

  /** From so many rare alleles in a person, too many are carriers for a count of those to tell. */
  private static final double SATURATED = 0.3;

  /** An effect that fewer people would find is too large to make an example of. */
  private static final int LEAST_PEOPLE = 1000;

  private static final int MOST_TRIALS = 10;

  private final StudyDraft draft;
  private final Console console;

  FirstBudget(StudyDraft draft, Console console) {
    this.draft = draft;
    this.console = console;
  }

  StudyDraft.Choices choose() throws IOException {
    StudyDraft.Choices choices = draft.usual();
    Study study = draft.study(choices);
    Optional<PilotFiles> files = Preflight.pilot(study);
    if (files.stream()
            .flatMap(own -> own.paths().stream())
            .mapToLong(path -> Storage.require(path).size())
            .sum()
        > MOST_BYTES) {
      return choices;
    }
    console.progress("Trying the study, to choose a budget.");
    return files.isEmpty()
        ? settle(choices, Summaries.withoutCounts(study.regions(), study.reference()))
        : withMasksThatMatch(choices);
  }

  /**
   * A mask without variants is refused, and the pilot is then read again without it. Any other
   * refusal stands.
   */
  private StudyDraft.Choices withMasksThatMatch(StudyDraft.Choices choices) throws IOException {
    IngestPilot ingest = IngestPilot.of(Preflight.pilot(draft.study(choices)).orElseThrow());
    try {
      return settle(
          choices, new Runner().run(pipeline -> pipeline.apply("Ingest", ingest), console));
    } catch (Pipeline.PipelineExecutionException e) {
      String refusal = BadInputException.findIn(e).orElse("");
      List<String> left =
          choices.masks().stream()
              .filter(mask -> !refusal.contains(Words.quote(mask) + GeneAssembly.EMPTY))
              .toList();
      if (left.equals(choices.masks())) {
        throw e;
      }
      return withMasksThatMatch(new StudyDraft.Choices(left, choices.test(), 1, 0));
    }
  }

  private StudyDraft.Choices settle(StudyDraft.Choices first, Pilot pilot) {
    StudyDraft.Choices choices = first;
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
      SweepPoint point = draft.study(choices).only();
      FitSettings settings = point.fit().withMethod(point.fit().prior(), 0, point.fit().seed());
      Question question = requireNonNull(point.question());
      Plan plan =
          Planner.roughly(
              new Fitter(pilot, settings).fitAll(), question, (Goal.Target) question.goal());
      Outcome outcome = requireNonNull(plan.outcome());
      boolean reached = outcome.power().estimate() > draft.target() - 0.1;
      if (outcome.allelesPerControl() > SATURATED && choices.test().equals(first.test())) {
        choices = new StudyDraft.Choices(choices.masks(), "score", choices.strength(), 0);
      } else if (reached && outcome.design().people() < LEAST_PEOPLE) {
        choices =
            new StudyDraft.Choices(choices.masks(), choices.test(), choices.strength() / 2, 0);
      } else {
        return new StudyDraft.Choices(
            choices.masks(),
            choices.test(),
            choices.strength(),
            reached ? Double.parseDouble(Words.significant(plan.cost().orElseThrow(), 2)) : 0);
      }
    }
    return choices;
  }
}
