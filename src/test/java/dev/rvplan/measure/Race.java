package dev.rvplan.measure;

import dev.rvplan.common.Words;
import dev.rvplan.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Times whole commands against each other, in turns, so that a busy moment does not favour one. */
final class Race {
  /** Large inputs are made here once, and kept. */
  static final Path WORK = Path.of(System.getProperty("work", "target/measure")).toAbsolutePath();

  private final Map<String, Runnable> entrants = new LinkedHashMap<>();
  private final Map<String, Runnable> preparations = new HashMap<>();
  private final Map<String, Double> seconds = new HashMap<>();

  static ProcessBuilder rvplan(String heap, Object... args) {
    ProcessBuilder builder =
        Shell.builder(
            Stream.concat(Stream.of(Path.of("rvplan").toAbsolutePath()), Arrays.stream(args))
                .toArray());
    builder.environment().put("JAVA_OPTS", heap);
    return builder;
  }

  static Path write(String name, String text) throws IOException {
    return Files.writeString(Files.createDirectories(WORK).resolve(name), text);
  }

  Race add(String name, ProcessBuilder command) {
    return add(name, () -> {}, command);
  }

  Race add(String name, Runnable untimed, ProcessBuilder command) {
    preparations.put(name, untimed);
    entrants.put(name, () -> Shell.run(command).ok());
    return this;
  }

  /** Prints each entrant's median time, and its ratio to the first's. */
  Race run(Findings findings, int rounds) {
    Map<String, double[]> times = new HashMap<>();
    for (int round = 0; round < rounds; round++) {
      for (Map.Entry<String, Runnable> entrant : entrants.entrySet()) {
        preparations.get(entrant.getKey()).run();
        long start = System.nanoTime();
        entrant.getValue().run();
        times.computeIfAbsent(entrant.getKey(), name -> new double[rounds])[round] =
            (System.nanoTime() - start) / 1e9;
      }
    }
    times.forEach((name, each) -> seconds.put(name, Findings.median(Arrays.stream(each))));
    findings.table("Command", "Seconds", "Ratio to the first");
    entrants
        .keySet()
        .forEach(
            name ->
                findings.row(
                    name,
                    seconds.get(name),
                    seconds.get(name) / seconds.get(entrants.keySet().iterator().next())));
    return this;
  }

  double seconds(String name) {
    return seconds.get(name);
  }

  void atMost(Findings findings, String name, double ratio, String baseline) {
    double measured = seconds.get(name) / seconds.get(baseline);
    findings.target(
        name + " takes at most " + Words.rough(ratio) + " times as long as " + baseline,
        measured,
        measured <= ratio);
  }
}
