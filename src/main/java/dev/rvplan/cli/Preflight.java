package dev.rvplan.cli;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.design.question.Question;
import dev.rvplan.design.recruit.Ancestry;
import dev.rvplan.fit.ModelSpec;
import dev.rvplan.fit.spectrum.MixtureFit;
import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.ingest.scan.Tally;
import dev.rvplan.pilot.Cohort;
import dev.rvplan.pilot.GeneReference;
import dev.rvplan.study.Study;
import dev.rvplan.study.SweepPoint;
import java.util.List;
import java.util.Optional;

/** The checks of a study's inputs that need only headers, and so no pipeline. */
final class Preflight {
  private Preflight() {}

  /** Reads the reference, if there is one, and returns the column that each mask takes from it. */
  static List<Integer> reference(Study study) {
    GeneReference reference = study.reference().read();
    return reference == null || study.points().isEmpty()
        ? List.of()
        : study.points().get(0).fit().genes().columnsOf(reference);
  }

  /** Opens the pilot, and checks that its cohorts are the ones that the model needs. */
  static Optional<PilotFiles> pilot(Study study) {
    if (study.source().isEmpty()) {
      return Optional.empty();
    }
    PilotFiles files = new PilotFiles(study.source().get());
    List<String> cohorts =
        files.hasRecords()
            ? files.roster().cohorts()
            : files.assemble(new Tally()).cohorts().stream().map(Cohort::name).toList();
    for (SweepPoint point : study.points()) {
      Question question = point.question();
      for (Ancestry each : question == null ? List.<Ancestry>of() : question.mix().ancestries()) {
        try {
          MixtureFit.indexOf(files.roster().ancestries(), each.name());
        } catch (BadInputException e) {
          throw study.error("ancestries", String.valueOf(e.getMessage()));
        }
      }
      ModelSpec spec = point.fit().spec();
      if (!spec.isServedBy(cohorts)) {
        throw study.error(
            "pilot",
            spec instanceof ModelSpec.Assumed
                ? "model.effect is applied to the controls, but the pilot's cohorts are "
                    + Words.list(cohorts)
                    + "; choose one with pilot.controls"
                : "the model is fitted from cases and controls, but the pilot has "
                    + (cohorts.size() == 1 ? "only the cohort " : "the cohorts ")
                    + Words.list(cohorts)
                    + "; give pilot.samples with both statuses, choose the arms with pilot.cases"
                    + " and pilot.controls, or assume model.effect");
      }
    }
    return Optional.of(files);
  }
}
