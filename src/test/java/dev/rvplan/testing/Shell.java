package dev.rvplan.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;

/** Runs other programs. */
public final class Shell {
  private static final int MINUTES = 10;

  /** A finished command. */
  public record Result(int status, String out, String err) {
    /** The output of a command that must have succeeded. */
    public String ok() {
      assertThat(status).as(err).isZero();
      return out;
    }

    /**
     * The message of a command that must have refused its input, in one line and with nothing else.
     */
    public String refusal() {
      assertThat(status).as(out + err).isEqualTo(2);
      assertThat(out).isEmpty();
      assertThat(err.lines().filter(line -> line.startsWith("rvplan: "))).as(err).hasSize(1);
      assertThat(err).doesNotContain("\tat ", "Exception");
      return err;
    }
  }

  private Shell() {}

  /** Skips the test unless the programs are installed. */
  public static void assumeInstalled(String... programs) {
    for (String program : programs) {
      assumeTrue(
          run("sh", "-c", "command -v " + program).status() == 0, program + " is not installed");
    }
  }

  public static Result run(Object... command) {
    return run(builder(command));
  }

  public static ProcessBuilder builder(Object... command) {
    return new ProcessBuilder(Arrays.stream(command).map(Object::toString).toList());
  }

  public static Result run(ProcessBuilder builder) {
    try {
      Path out = Files.createTempFile("out", ".txt");
      Path err = Files.createTempFile("err", ".txt");
      Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      try {
        process.getOutputStream().close();
        assertThat(process.waitFor(MINUTES, TimeUnit.MINUTES))
            .as("%s ends", builder.command())
            .isTrue();
        return new Result(
            process.exitValue(),
            new String(Files.readAllBytes(out), UTF_8),
            new String(Files.readAllBytes(err), UTF_8));
      } finally {
        process.destroyForcibly();
        Files.delete(out);
        Files.delete(err);
      }
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
