package dev.rvplan.measure;

import dev.rvplan.testing.Shared;
import dev.rvplan.testing.Shell;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What trios and earlier results cost in time. */
final class WaveBenchmark {
  private static final String SEARCH =
      "calling: {preset: exome}\n"
          + "cost: {per_sample: 50, per_depth: 1.5}\n"
          + "design: {budget: 8.0e6, depth: {min: 10, max: 60, step: 5}}\n";

  private WaveBenchmark() {}

  private static String reference() {
    return "reference: '" + Shared.data("gnomad-v2.1.1-genes.tsv.gz") + "'\n";
  }

  static void trios(Findings findings) throws IOException {
    String study =
        reference()
            + SEARCH
            + "regions: {chromosomes: all}\n"
            + "masks: {lof: {effect: {relative_risk: 20}}}\n"
            + "test: {kind: %s}\n";
    new Race()
        .add(
            "cases and controls",
            RunBenchmark.run(Race.write("arms.yaml", study.formatted("collapsing"))))
        .add("trios", RunBenchmark.run(Race.write("trios.yaml", study.formatted("de-novo"))))
        .run(findings, 3)
        .atMost(findings, "trios", 1, "cases and controls");
  }

  /**
   * Evidence adds the fit, its intervals, two backtests and the forecast's curves to a study with a
   * stated effect.
   */
  static void effects(Findings findings) throws IOException {
    findings.table(
        "Evidence",
        "CPU seconds with a stated effect",
        "With evidence",
        "Of spectrum",
        "Added, over those");
    Map<String, List<String>> kinds = new LinkedHashMap<>();
    kinds.put(
        "DDD's trios",
        List.of(
            "test: {kind: de-novo}\n",
            "relative_risk: 5",
            "de-novo-dd.tsv.gz",
            "trios: 9858, columns: {de_novo: 'ddd9858_{mask}'}"));
    kinds.put(
        "SCHEMA's carriers",
        List.of(
            "test: {kind: collapsing}\n",
            "odds_ratio: 3",
            "schema-2022.tsv.gz",
            "cases: 24248, controls: 97322, columns: {case_carriers: case_ptv, control_carriers:"
                + " control_ptv}"));
    kinds.put(
        "UK Biobank's height",
        List.of(
            "trait: {kind: quantitative}\n",
            "beta: 0.2",
            "ukb-burden-traits.tsv.gz",
            "people: 430000, where: {trait: height}"));
    double most = 0;
    for (Map.Entry<String, List<String>> kind : kinds.entrySet()) {
      List<String> own = kind.getValue();
      String study = reference() + SEARCH + own.get(0);
      double spectrum =
          cpuSeconds(Race.rvplan("", "spectrum", Shared.data(CohortValidation.SITES)));
      double stated =
          cpuSeconds(
              RunBenchmark.run(
                  Race.write("stated.yaml", study + "effect: {" + own.get(1) + "}\n")));
      double learned =
          cpuSeconds(
              RunBenchmark.run(
                  Race.write(
                      "learned.yaml",
                      study
                          + "evidence: {file: '"
                          + Shared.data(own.get(2))
                          + "', "
                          + own.get(3)
                          + "}\n")));
      findings.row(kind.getKey(), stated, learned, spectrum, (learned - stated) / spectrum);
      most = Math.max(most, (learned - stated) / spectrum);
    }
    findings.target("evidence adds at most 3 times the CPU time of spectrum", most, most <= 3);
  }

  /** The median of three runs, by the shell's own clock. */
  private static double cpuSeconds(ProcessBuilder command) {
    command.command(
        Stream.concat(
                Stream.of("bash", "-c", "TIMEFORMAT='%U %S'; time \"$@\" >/dev/null 2>&1", "bash"),
                command.command().stream())
            .toList());
    return Findings.median(
        IntStream.range(0, 3)
            .mapToDouble(
                round -> {
                  Shell.Result timed = Shell.run(command);
                  timed.ok();
                  return Arrays.stream(timed.err().strip().replace(',', '.').split(" "))
                      .mapToDouble(Double::parseDouble)
                      .sum();
                }));
  }
}
