package dev.rvplan.cli;

import dev.rvplan.common.Warning;
import dev.rvplan.formats.Formats;
import dev.rvplan.history.Inputs;
import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.ingest.PilotSource;
import dev.rvplan.ingest.samples.SampleSheet;
import dev.rvplan.regions.ChromosomeSet;
import dev.rvplan.regions.Mask;
import dev.rvplan.regions.RegionFile;
import dev.rvplan.report.ChartCheck;
import dev.rvplan.study.Problems;
import dev.rvplan.study.Study;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code rvplan check}. */
@Command(
    name = "check",
    description =
        "List everything that is wrong with a study and the headers of its inputs, without running"
            + " it.",
    footerHeading = "%nExample:%n",
    footer = "  rvplan check study.yaml")
final class CheckCommand implements Callable<Integer> {
  @Parameters(paramLabel = "STUDY.yaml", description = "The study file.")
  private String file = "";

  @Mixin private final Console console;

  CheckCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    Problems problems = new Problems();
    List<Warning> warnings = new ArrayList<>();
    Study.inspect(file, problems)
        .ifPresent(
            study -> {
              problems.attempt(() -> ChartCheck.check(study));

              study.points().stream()
                  .flatMap(point -> point.cautions().stream())
                  .distinct()
                  .forEach(warnings::add);
              study
                  .source()
                  .filter(source -> checkFiles(source, problems))
                  .flatMap(
                      source ->
                          problems.attempt(() -> Preflight.pilot(study).orElseThrow().warnings()))
                  .ifPresent(warnings::addAll);
              if (study.stages().stream()
                      .filter(stage -> !checkFiles(stage.source(), problems))
                      .count()
                  == 0) {
                problems.attempt(() -> Inputs.checkStages(study)).ifPresent(warnings::addAll);
              }
              if (problems.messages().isEmpty()) {
                problems.attempt(() -> Preflight.rehearse(study)).ifPresent(warnings::addAll);
              } else {
                problems.attempt(() -> study.evidence().read());
                problems.attempt(() -> Optional.ofNullable(study.reference().read()));
              }
            });
    problems.messages().stream().distinct().forEach(console::error);
    if (!problems.messages().isEmpty()) {
      return Main.BAD_INPUT;
    }
    console.line(
        file
            + " is ready to run. Only headers were read; damage further into a file shows when it"
            + " is run.");
    console.warn(warnings.stream().distinct().toList());
    return 0;
  }

  /** Each file by itself first, so that one bad file does not hide another. */
  private static boolean checkFiles(PilotSource source, Problems problems) {
    List<Supplier<?>> checks = new ArrayList<>();
    source
        .files()
        .forEach(
            pattern ->
                checks.add(
                    () ->
                        PilotFiles.find(List.of(pattern), new ArrayList<>()).stream()
                            .map(Formats::open)
                            .filter(Optional::isPresent)
                            .count()));
    if (!source.grouping().sheet().isEmpty()) {
      checks.add(() -> SampleSheet.read(source.grouping(new ArrayList<>()), new ArrayList<>()));
    }
    // Which contigs are autosomes is for the pilot to say, so here all numbered ones are.
    ChromosomeSet any = ChromosomeSet.of(List.of(), ChromosomeSet.MOST_AUTOSOMES);
    source
        .regionFiles()
        .forEach(path -> checks.add(() -> RegionFile.read(path, any, true, Mask.NONE)));
    checks.add(() -> source.rules().mask().categories());
    return checks.stream().filter(check -> problems.attempt(check).isEmpty()).count() == 0
        && problems.attempt(() -> new PilotFiles(source).tasks()).isPresent();
  }
}
