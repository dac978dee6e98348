package dev.rvplan.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The real data, which live outside the project. Tests that need them are skipped without them. */
public final class Shared {
  public static final Path ROOT =
      Path.of(System.getProperty("rvplan.shared", "../shared")).toAbsolutePath().normalize();

  private Shared() {}

  public static Path data(String name) {
    Path file = ROOT.resolve("data").resolve(name);
    assumeTrue(Files.exists(file), "the real data are absent: " + file);
    return file;
  }

  /** The 1000 Genomes samples of one super-population. */
  public static List<String> population(String code) throws IOException {
    return Reference.parse(Files.readString(data("1kg-panel.tsv"))).stream()
        .filter(row -> row.text("super_pop").equals(code))
        .map(row -> row.text("sample"))
        .toList();
  }

  /**
   * A sheet that makes cases of some of a population's people at random, and controls of others.
   */
  public static Path splitSheet(Path file, List<String> people, int cases, int controls, long seed)
      throws IOException {
    List<String> shuffled = new ArrayList<>(people);
    Collections.shuffle(shuffled, new Random(seed));
    return Files.write(
        file,
        Stream.concat(
                Stream.of("sample\tstatus"),
                IntStream.range(0, cases + controls)
                    .mapToObj(i -> shuffled.get(i) + (i < cases ? "\tcase" : "\tcontrol")))
            .toList());
  }
}
