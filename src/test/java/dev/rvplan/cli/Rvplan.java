package dev.rvplan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.rvplan.testing.Reference;
import dev.rvplan.testing.Shell;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Runs the command line inside the test's own process. */
public final class Rvplan {
  private Rvplan() {}

  public static Shell.Result run(Object... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Main.run(
            new PrintStream(out, true, UTF_8),
            new PrintStream(err, true, UTF_8),
            Arrays.stream(args).map(Object::toString).toArray(String[]::new));
    return new Shell.Result(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Runs a study that must succeed, and returns its result.json. */
  public static JsonNode result(Object study, Path out, Object... more) throws IOException {
    run(Stream.concat(Stream.of("run", study, "--out", out), Arrays.stream(more)).toArray()).ok();
    return read(out);
  }

  public static JsonNode read(Path out) throws IOException {
    return new ObjectMapper().readTree(out.resolve("result.json").toFile());
  }

  public static List<Reference> table(Path out, String name) throws IOException {
    return Reference.parse(Files.readString(out.resolve(name + ".tsv")));
  }
}
