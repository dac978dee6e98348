package dev.rvplan.testing;

import dev.rvplan.design.Discoveries;
import dev.rvplan.design.Plan;
import dev.rvplan.design.Planner;
import dev.rvplan.design.RegionPower;
import dev.rvplan.design.discovery.Backtests;
import dev.rvplan.design.discovery.DiscoveryDetails;
import dev.rvplan.design.genes.GeneBlock;
import dev.rvplan.design.genes.GeneRows;
import dev.rvplan.design.genes.StudyCheck;
import dev.rvplan.design.question.Goal;
import dev.rvplan.design.question.Question;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.Fitter;
import dev.rvplan.ingest.assemble.Summaries;
import dev.rvplan.ingest.genes.EvidenceMatch;
import dev.rvplan.model.Design;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.study.Study;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A study of genes, taken through the pipeline's steps on this thread. */
public record GeneStudy(Study study, Fit fit) {

  /** Writes the study file into a folder, and counts and fits it. */
  public static GeneStudy of(Path folder, String text) {
    try {
      Study study =
          Study.read(
              Files.writeString(Files.createTempFile(folder, "study", ".yaml"), text).toString());
      Pilot pilot =
          study
              .source()
              .map(Pilots::count)
              .orElseGet(() -> Summaries.withoutCounts(study.regions(), study.reference()));
      return new GeneStudy(
          study,
          EvidenceMatch.learn(new Fitter(pilot, study.only().fit()).fitAll(), study.evidence()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Question question() {
    return study.only().question();
  }

  /** The one design that the study gives. */
  public Design design() {
    Goal.Given given = (Goal.Given) question().goal();
    return new Design(given.cases(), given.controls(), question().space().depths().at(0));
  }

  public Discoveries discoveries() {
    return Planner.discoveries(fit, question(), design());
  }

  /** The forecast of the whole evidence from a share of its people. */
  public DiscoveryDetails.Thinning backtest(double share, long seed) {
    return Backtests.of(fit, question(), question().testing().test(), share, seed).orElseThrow();
  }

  public Plan plan() {
    return Planner.bare(fit, question());
  }

  /** Each gene's row at the one design that the study gives. */
  public Map<String, RegionPower> rows() {
    Design design = design();
    Map<String, RegionPower> rows = new LinkedHashMap<>();
    List<GeneBlock> blocks = Planner.blocks(fit, question(), design);
    GeneRows worker = new GeneRows(blocks.get(0), question());
    blocks.stream()
        .flatMap(block -> block.fit().genes().genes().stream())
        .forEach(gene -> rows.put(gene.name(), worker.of(gene)));
    return rows;
  }

  /**
   * The share of simulated studies, each of one gene and its people, in which the real test
   * rejects.
   */
  public double simulated(Plan plan, int studies) {
    return StudyCheck.of(plan, question(), studies, studies)
        .get(0)
        .run(question().testing(), null, 1)
        .power();
  }
}
