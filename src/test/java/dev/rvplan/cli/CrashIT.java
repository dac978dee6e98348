package dev.rvplan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rvplan.history.OutputFolder;
import dev.rvplan.history.RunRecord;
import dev.rvplan.model.BetaProcess;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Scenarios;
import dev.rvplan.testing.Shell;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.xerial.snappy.OSInfo;

/** Whatever happens to a run, the earlier result stays whole and the next run recovers. */
class CrashIT {
  @TempDir Path folder;
  private Path out;
  private ProcessBuilder run;

  @BeforeEach
  void runOnce() throws IOException {
    out = folder.resolve("out");
    Path study =
        Files.writeString(
            folder.resolve("study.yaml"),
            "pilot: {genotypes: '{stage}/pilot.vcf', samples: '{stage}/samples.tsv', depth: 40}\n"
                + "calling: {preset: genome}\n"
                + "cost: {per_depth: 1}\n"
                + "design: {budget: 90000, depth: 20}\n");
    run = Shell.builder(LauncherIT.LAUNCHER, "run", study, "--out", out);
    arrive(1);
    Shell.run(run).ok();
  }

  private void arrive(int stage) throws IOException {
    Pilots.simulate(
        folder.resolve("s" + stage),
        Scenarios.effect(new BetaProcess(10, 6, 0.6), 1.5, 1, 0),
        20,
        20,
        1,
        stage);
  }

  /** Every file at the top is a whole one from some recorded run, and result.json is among them. */
  private void assertWhole() throws IOException {
    List<RunRecord> history = OutputFolder.history(out.toString());
    for (String name : history.get(0).outputs().keySet()) {
      String shown = Files.readString(out.resolve(name));
      assertThat(history)
          .as(name)
          .anySatisfy(
              record ->
                  assertThat(out.resolve("history/%06d/%s".formatted(record.run(), name)))
                      .hasContent(shown));
    }
  }

  private void assertRecovers(int stages) throws IOException {
    Shell.run(run).ok();
    assertThat(Rvplan.read(out))
        .isEqualTo(Rvplan.result(folder.resolve("study.yaml"), folder.resolve("cold")));
    assertThat(Rvplan.read(out).at("/stages/completed").asInt()).isEqualTo(stages);
    assertThat(out.toFile().list()).noneMatch(name -> name.startsWith("."));
  }

  @Test
  void killedAtRandomMomentsAndWhilePublishing() throws Exception {
    Random random = new Random(1);
    for (int stage = 2; stage <= 9; stage++) {
      arrive(stage);
      Path publishing =
          out.resolve("history/%06d".formatted(OutputFolder.history(out.toString()).size() + 1));
      Process process =
          run.redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      while (stage % 2 == 0 && process.isAlive() && !Files.exists(publishing)) {
        Thread.sleep(1);
      }
      process.waitFor(random.nextInt(stage % 2 == 0 ? 80 : 3500), TimeUnit.MILLISECONDS);
      process.destroyForcibly().waitFor();
      assertWhole();
    }
    assertRecovers(9);
  }

  @Test
  void writesThatFailForWantOfSpace() throws IOException {
    JsonNode before = Rvplan.read(out);
    arrive(2);
    // Beam's compression library unpacks itself into the temporary folder, which is not the disk
    // under test.
    String library = System.mapLibraryName("snappyjava");
    try (InputStream packed =
        OSInfo.class.getResourceAsStream(
            "native/" + OSInfo.getNativeLibFolderPathForCurrentOS() + "/" + library)) {
      Files.copy(packed, folder.resolve(library));
    }
    // A limit on the size of files makes writes fail as a full disk does: first in the pipeline,
    // then in publishing.
    for (int kibibytes : new int[] {4, 400}) {
      Shell.Result result =
          Shell.run(
              Stream.concat(
                      Stream.of(
                          "env",
                          "JAVA_OPTS=-XX:TieredStopAtLevel=1 -Dorg.xerial.snappy.lib.path="
                              + folder,
                          "bash",
                          "-c",
                          "ulimit -f " + kibibytes + "; exec \"$@\"",
                          "-"),
                      run.command().stream())
                  .toArray());
      assertThat(result.status()).as(result.err()).isEqualTo(1);
      assertThat(result.err()).contains("File too large").doesNotContain("\tat ");
      assertThat(Rvplan.read(out)).isEqualTo(before);
      assertWhole();
    }
    assertRecovers(2);
  }

  @Test
  void threeRunsAtOnceDoTheWorkOnce() throws IOException {
    arrive(2);
    List<Process> processes = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      processes.add(
          run.redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start());
    }
    assertThat(processes).allSatisfy(process -> assertThat(process.waitFor()).isZero());
    assertThat(OutputFolder.history(out.toString())).hasSize(2);
    assertRecovers(2);
  }
}
