package dev.rvplan.cli;

import static java.util.Objects.requireNonNull;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.io.Resources;
import dev.rvplan.io.TextFile;
import dev.rvplan.transforms.Handoff;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.beam.runners.direct.DirectOptions;
import org.apache.beam.runners.direct.DirectRunner;
import org.apache.beam.runners.flink.FlinkPipelineOptions;
import org.apache.beam.runners.flink.FlinkRunner;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.beam.sdk.values.PCollection;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that choose a Beam runner, and the running of a pipeline for its one result. */
final class Runner {
  private static final String FLINK_CONFIG = "config.yaml";

  @Option(
      names = "--runner",
      paramLabel = "direct|flink",
      order = 80,
      description =
          "Where to run. Default direct. Beam's own options may follow, each as --name=value, such"
              + " as --flinkMaster=host:8081 and --parallelism=8.")
  private String name = "";

  @Option(
      names = "--profile",
      paramLabel = "FILE",
      order = 81,
      description = "A file of runner options, one on each line, as in config/profiles.")
  private String profile = "";

  private @Nullable CommandSpec command;
  private boolean light;

  /** Options that rvplan does not know are Beam's to judge. */
  @Spec(Spec.Target.MIXEE)
  void attach(CommandSpec mixee) {
    command = mixee;
    mixee.parser().unmatchedArgumentsAllowed(true);
  }

  /** The profile's options, and then the command line's, which win. */
  private Map<String, String> arguments() {
    List<String> all = new ArrayList<>();
    if (!profile.isEmpty()) {
      TextFile.read(profile, 1 << 20)
          .lines()
          .map(String::strip)
          .filter(line -> !line.isEmpty() && !line.startsWith("#"))
          .forEach(all::add);
    }
    all.addAll(command == null ? List.of() : command.commandLine().getUnmatchedArguments());
    all.addAll(name.isEmpty() ? List.of() : List.of("--runner=" + name));
    Map<String, String> byName = new LinkedHashMap<>();
    for (String argument : all) {
      if (!argument.matches("--\\w[\\w-]*(=.*)?")) {
        throw new BadInputException(
            Words.quote(argument)
                + " is not an option here; write Beam's options as --name=value, and see --help");
      }
      byName.put(argument.split("=", 2)[0], argument);
    }
    return byName;
  }

  private static boolean onFlink(Map<String, String> arguments) {
    String chosen =
        arguments.containsKey("--runner")
            ? arguments.remove("--runner").replace("--runner=", "")
            : "direct";
    String runner = chosen.toLowerCase(Locale.ROOT).replaceFirst("runner$", "");
    if (!runner.equals("direct") && !runner.equals("flink")) {
      throw new BadInputException(
          "--runner is " + Words.quote(chosen) + "; it must be direct or flink");
    }
    if (runner.equals("direct") && arguments.containsKey("--flinkMaster")) {
      throw new BadInputException("--flinkMaster needs --runner flink; add it");
    }
    return runner.equals("flink");
  }

  /** Says whether the coming job has little to read or simulate. */
  void expectLightWork(boolean little) {
    light = little;
  }

  /** A DirectRunner thread with nothing to do spins, which on two cores starves Java's compiler. */
  private int threads() {
    int cores = Runtime.getRuntime().availableProcessors();
    return light && cores <= 2 ? 1 : cores;
  }

  /** Refuses bad options before any work is done. Without any, Beam is not started for it. */
  void check() {
    Map<String, String> arguments = arguments();
    onFlink(arguments);
    if (!arguments.isEmpty()) {
      FileSystems.setDefaultPipelineOptions(options());
    }
  }

  PipelineOptions options() {
    Map<String, String> arguments = arguments();
    boolean flink = onFlink(arguments);
    // Elements are immutable records with tested coders, so the DirectRunner's checks only cost
    // time.
    Stream<String> defaults =
        flink
            ? Stream.of("--numberOfExecutionRetries=10", "--executionRetryDelay=5000")
            : Stream.of(
                "--enforceImmutability=false",
                "--enforceEncodability=false",
                "--targetParallelism=" + threads());
    if (!flink
        || !arguments
            .getOrDefault("--flinkMaster", "=[auto]")
            .matches(".*=\\[(auto|local|collection)]")) {
      defaults.forEach(option -> arguments.putIfAbsent(option.split("=", 2)[0], option));
    }
    try {
      PipelineOptionsFactory.Builder builder =
          PipelineOptionsFactory.fromArgs(arguments.values().toArray(String[]::new));
      PipelineOptions options =
          flink ? builder.as(FlinkPipelineOptions.class) : builder.as(DirectOptions.class);
      options.setRunner(flink ? FlinkRunner.class : DirectRunner.class);
      return options;
    } catch (IllegalArgumentException e) {
      Matcher unknown =
          Pattern.compile("missing a property named '([^']*)'")
              .matcher(String.valueOf(e.getMessage()));
      throw new BadInputException(
          unknown.find()
              ? "unknown option "
                  + Words.quote("--" + unknown.group(1))
                  + "; did you mean "
                  + Words.nearest(
                      "--" + unknown.group(1), requireNonNull(command).optionsMap().keySet())
                  + "? (see --help)"
              : "one of Beam's options is wrong ("
                  + String.valueOf(e.getMessage()).lines().findFirst().orElse("")
                  + "); correct it");
    }
  }

  /**
   * Builds and runs a pipeline that yields one element, and returns it.
   *
   * @param shared a folder that the workers can write to, unless --tempLocation names one
   */
  <T> T run(Function<Pipeline, PCollection<T>> build, String shared, Console console)
      throws IOException {
    PipelineOptions options = options();
    Path settings =
        options.getRunner() == FlinkRunner.class
            ? defaultFlinkSettings(options.as(FlinkPipelineOptions.class))
            : null;
    try (Closeable bar = console.readingBar()) {
      Pipeline pipeline = Pipeline.create(options);
      Handoff<T> result =
          new Handoff<>(
              build.apply(pipeline),
              options.getTempLocation() != null ? options.getTempLocation() : shared);
      PipelineResult.State state = pipeline.run().waitUntilFinish();
      if (state != PipelineResult.State.DONE) {
        throw new IOException("the pipeline ended in the state " + state);
      }
      return result.take();
    } finally {
      if (settings != null) {
        Files.delete(settings.resolve(FLINK_CONFIG));
        Files.delete(settings);
      }
    }
  }

  <T> T run(Function<Pipeline, PCollection<T>> build, Console console) throws IOException {
    return run(build, System.getProperty("java.io.tmpdir"), console);
  }

  /** Flink takes its settings only from a folder, so the packed ones are put in a temporary one. */
  private static @Nullable Path defaultFlinkSettings(FlinkPipelineOptions options)
      throws IOException {
    if (options.getFlinkConfDir() != null || System.getenv("FLINK_CONF_DIR") != null) {
      return null;
    }
    Path folder = Files.createTempDirectory("rvplan-flink");
    Files.writeString(
        folder.resolve(FLINK_CONFIG), Resources.text("/dev/rvplan/config/flink/" + FLINK_CONFIG));
    options.setFlinkConfDir(folder.toString());
    return folder;
  }
}
