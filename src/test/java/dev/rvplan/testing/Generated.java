package dev.rvplan.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Files that are made from the code and kept in the repository. */
public final class Generated {
  private Generated() {}

  /** Fails if the file is out of date; with -Dregenerate=true, brings it up to date instead. */
  public static void assertCurrent(Path file, String expected) throws IOException {
    if (Boolean.getBoolean("regenerate")) {
      Files.writeString(file, expected);
    }
    assertThat(Files.readString(file))
        .as("%s is out of date; run the tests with -Dregenerate=true", file)
        .isEqualTo(expected);
  }
}
