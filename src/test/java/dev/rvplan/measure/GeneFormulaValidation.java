package dev.rvplan.measure;

import dev.rvplan.design.Plan;
import dev.rvplan.testing.GeneStudy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Each test's mean power over a pilot's genes, against the real test on people drawn from their
 * posteriors.
 */
final class GeneFormulaValidation {
  private static final int STUDIES = 3000;

  private GeneFormulaValidation() {}

  static void run(Findings findings) throws IOException {
    findings.table("Test", "Scenarios", "Mean difference", "Largest at 1:1", "1:10", "1:100");
    String pilot =
        "pilot: {genotypes: '"
            + Path.of("test-data/exome/pilot.vcf.gz").toAbsolutePath()
            + "'}\n"
            + "regions: {file: '"
            + Path.of("test-data/genes.bed").toAbsolutePath()
            + "', correction: none}\n";
    for (String test : List.of("collapsing", "firth", "score", "skat", "skat-o", "burden")) {
      double[][] gaps = new double[3][];
      for (int ratio = 0; ratio < gaps.length; ratio++) {
        String design =
            "design: {cases: "
                + List.of(4000, 1500, 500).get(ratio)
                + ", controls: "
                + List.of(4000, 15_000, 50_000).get(ratio)
                + ", depth: 40}\n";
        gaps[ratio] =
            Stream.of(
                    "max_frequency: 0.001}\neffect: {odds_ratio: 2.2}",
                    "max_frequency: 0.01}\n"
                        + "effect: {odds_ratio: 4, causal_fraction: 0.4, protective_fraction: 0.3}",
                    "max_copies: 5}\neffect: {odds_ratio: 5, causal_fraction: 0.7}")
                .parallel()
                .mapToDouble(
                    rest -> {
                      GeneStudy study =
                          GeneStudy.of(
                              Race.WORK,
                              pilot
                                  + design
                                  + "model: {resamples: 0}\ntest: {kind: "
                                  + test
                                  + ", level: 2.5e-6, "
                                  + rest
                                  + "\n");
                      Plan plan = study.plan();
                      double simulated = study.simulated(plan, STUDIES);
                      return Math.abs(plan.outcome().unlinkedPower() - simulated);
                    })
                .toArray();
      }
      DoubleSummaryStatistics all =
          Arrays.stream(gaps).flatMapToDouble(Arrays::stream).summaryStatistics();
      findings.row(
          test,
          all.getCount(),
          all.getAverage(),
          StatUtils.max(gaps[0]),
          StatUtils.max(gaps[1]),
          StatUtils.max(gaps[2]));
      findings.target(test + " is within 0.03 of simulation", all.getMax(), all.getMax() <= 0.03);
    }
  }
}
