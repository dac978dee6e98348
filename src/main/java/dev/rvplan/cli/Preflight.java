package dev.rvplan.cli;

import static java.util.Objects.requireNonNull;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.design.question.Question;
import dev.rvplan.design.recruit.Ancestry;
import dev.rvplan.fit.Fitter;
import dev.rvplan.fit.ModelSpec;
import dev.rvplan.fit.genes.GeneFitter;
import dev.rvplan.fit.genes.GeneSettings;
import dev.rvplan.fit.genes.TableFacts;
import dev.rvplan.fit.spectrum.MixtureFit;
import dev.rvplan.fit.spectrum.SpectrumPrior;
import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.ingest.assemble.Summaries;
import dev.rvplan.ingest.genes.EvidenceMatch;
import dev.rvplan.ingest.scan.Tally;
import dev.rvplan.pilot.Cohort;
import dev.rvplan.pilot.GeneReference;
import dev.rvplan.study.Study;
import dev.rvplan.study.SweepPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The checks of a study's inputs that need only headers, and so no pipeline. */
final class Preflight {
  private Preflight() {}

  /** Reads the tables of genes and the earlier results, and returns what is odd about them. */
  static List<Warning> reference(Study study) {
    GeneReference reference = study.reference().read();
    List<Warning> warnings = new ArrayList<>();
    if (study.points().isEmpty() || !study.hasRegions()) {
      return warnings;
    }
    if (study.source().isEmpty() && study.stages().isEmpty() && study.evidence().given()) {
      // Without a pilot, nothing is left to find out but the design.
      return EvidenceMatch.learn(
              new Fitter(
                      Summaries.withoutCounts(study.regions(), study.reference()),
                      study.points().get(0).fit().withMethod(SpectrumPrior.SINGLE_PROCESS, 0, 0))
                  .fitAll(),
              study.evidence())
          .warnings();
    }
    study.evidence().read().forEach(table -> warnings.addAll(table.warnings()));
    for (SweepPoint point : study.points()) {
      GeneSettings genes = point.fit().genes();
      Optional.ofNullable(reference).ifPresent(genes::columnsOf);
      if (!genes.masks().isEmpty()) {
        TableFacts facts = new TableFacts(reference, genes.masks(), genes.score());
        warnings.addAll(facts.warnings());
        if (!facts.hasEffects()
            && !study.evidence().given()
            && genes.masks().stream().anyMatch(mask -> requireNonNull(mask.effect()).pending())) {
          throw study.error("masks", GeneFitter.noEffect(point.phenotype()));
        }
      }
    }
    return warnings.stream().distinct().toList();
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
