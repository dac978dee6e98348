package dev.rvplan.measure;

import dev.rvplan.testing.Browser;
import dev.rvplan.testing.Shared;
import dev.rvplan.testing.Shell;
import java.io.IOException;
import java.nio.file.Path;

/** How long an exome's report takes to open, beside one without genes. */
final class ReportBenchmark {
  private ReportBenchmark() {}

  static void run(Findings findings) throws IOException {
    Path exome =
        Race.write(
            "three-masks.yaml",
            """
            reference: '%s'
            masks: {lof: {}, missense: {effect: {causal_fraction: 0.3}}, synonymous: {effect: {odds_ratio: 1}}}
            effect: {odds_ratio: 3}
            calling: {preset: exome}
            cost: {per_sample: 100, per_depth: 1}
            design: {budget: 9000000, depth: [20, 30, 50]}
            """
                .formatted(Shared.data("gnomad-v2.1-genes.txt.gz")));
    Path empty =
        Race.write(
            "no-design.yaml",
            "model: {base: {mass: 1, concentration: 4, discount: 0.5}, effect: {odds_ratio: 2}}\n"
                + "forecast: {people: 10}\n");
    String large = "19,705 genes in three masks";
    String small = "a report without a design";
    Race race = new Race().add(small, opened(empty)).add(large, opened(exome)).run(findings, 7);
    double more = race.seconds(large) - race.seconds(small);
    findings.target("an exome's report opens within 2 seconds of an empty one", more, more <= 2);
  }

  private static ProcessBuilder opened(Path study) {
    Path out = Path.of(study + ".out");
    Shell.run(Race.rvplan("", "run", study, "--out", out)).ok();
    return Browser.paint(out.resolve("report.html"), Race.WORK.resolve("profile"));
  }
}
