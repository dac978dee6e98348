package dev.rvplan.history;

import dev.rvplan.io.Digests;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** Which rvplan is running. */
public final class Program {
  private static @Nullable String build;

  private Program() {}

  public static String version() {
    String version = Program.class.getPackage().getImplementationVersion();
    return version == null ? "unpackaged" : version;
  }

  /** A digest of the program's own code, so that a corrected program never reuses an old result. */
  public static synchronized String build() {
    if (build == null) {
      CodeSource source = Program.class.getProtectionDomain().getCodeSource();
      try {
        build =
            source == null
                ? version()
                : Digests.of(describe(Path.of(source.getLocation().toURI()))).substring(0, 12);
      } catch (IOException | URISyntaxException | IllegalArgumentException e) {
        build = version();
      }
    }
    return build;
  }

  private static String describe(Path code) throws IOException {
    if (Files.isDirectory(code)) {
      try (Stream<Path> files = Files.walk(code)) {
        return files
            .sorted()
            .map(file -> file + " " + file.toFile().lastModified())
            .collect(Collectors.joining("\n"));
      }
    }
    try (ZipFile jar = new ZipFile(code.toFile())) {
      return jar.stream()
          .filter(entry -> entry.getName().startsWith("dev/rvplan/"))
          .map(entry -> entry.getName() + " " + entry.getCrc())
          .sorted()
          .collect(Collectors.joining("\n"));
    }
  }
}
