package dev.rvplan.measure;

import dev.rvplan.io.Storage;
import dev.rvplan.testing.Shared;
import dev.rvplan.testing.Shell;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Whole runs against an empty pipeline, from the same jar. */
final class RunBenchmark {
  private RunBenchmark() {}

  static ProcessBuilder run(Object study) {
    return Race.rvplan(
        "",
        "run",
        study,
        "--force",
        "--out",
        Race.WORK.resolve("out-" + Path.of(study.toString()).getFileName()));
  }

  static ProcessBuilder empty(String... flags) {
    String classes =
        EmptyPipeline.class.getProtectionDomain().getCodeSource().getLocation().getPath();
    return Shell.builder(
        Stream.of(
                List.of("java", "-XX:+UseParallelGC"),
                List.of(flags),
                List.of(
                    "-cp",
                    Path.of("target/rvplan.jar").toAbsolutePath() + File.pathSeparator + classes,
                    EmptyPipeline.class.getName()))
            .flatMap(List::stream)
            .toArray());
  }

  private static String archive() {
    Shell.run(run("pipelines/example.yaml")).ok();
    return Storage.match("target/classes-*.jsa").get(0).path();
  }

  static void run(Findings findings) throws IOException {
    Path biobank =
        Race.write(
            "biobank.yaml",
            """
            model:
              base: {mass: 10, concentration: 6, discount: 0.6}
              cases: {a: 200, b: 100}
              controls: {a: 150, b: 100}
            calling: {preset: paper}
            test: {kind: burden, max_copies: 5, level: 2.5e-6}
            cost: {per_sample: 20, per_depth: 1}
            design: {budget: 6.0e7, depth: {min: 20, max: 60}}
            """);
    Shared.splitSheet(Race.WORK.resolve("europe.tsv"), Shared.population("EUR"), 250, 253, 1);
    String real =
        "pilot: {genotypes: '"
            + Shared.data("1kg-regions.vcf.bgz")
            + "', samples: europe.tsv}\n"
            + "calling: {preset: genome}\n"
            + "cost: {per_sample: 20, per_depth: 1}\n"
            + "design: {budget: 1.0e5}\n"
            + "test: {sides: 2}\n";
    Race race =
        new Race()
            .add("an empty pipeline", empty())
            .add(
                "the same with the launcher's class archive",
                empty("-XX:SharedArchiveFile=" + archive()))
            .add("the example", run("pipelines/example.yaml"))
            .add("a biobank's budget", run(biobank))
            .add(
                "real genomes without intervals",
                run(Race.write("plain.yaml", real + "model: {resamples: 0}\n")))
            .add("real genomes with intervals", run(Race.write("intervals.yaml", real)))
            .add("check", Race.rvplan("", "check", "pipelines/example.yaml"))
            .add(
                "a rerun with nothing changed",
                Race.rvplan(
                    "",
                    "run",
                    "pipelines/example.yaml",
                    "--out",
                    Race.WORK.resolve("out-example.yaml")))
            .run(findings, 5);
    race.atMost(findings, "the example", 2, "an empty pipeline");
    race.atMost(findings, "a biobank's budget", 3, "an empty pipeline");
    race.atMost(findings, "real genomes with intervals", 2, "real genomes without intervals");
  }
}
