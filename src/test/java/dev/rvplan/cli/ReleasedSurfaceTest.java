package dev.rvplan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rvplan.calling.CallingRule;
import dev.rvplan.power.TestProcedure;
import dev.rvplan.study.Key;
import dev.rvplan.study.Keys;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What a release offered stays on offer. The lists are never made again; a release adds a folder.
 */
class ReleasedSurfaceTest {
  static Stream<Path> releases() throws IOException {
    try (Stream<Path> folders = Files.list(Path.of("src/test/resources/released"))) {
      return folders.toList().stream();
    }
  }

  /** ArchitectureTest holds the listed API to the code. */
  @ParameterizedTest
  @MethodSource("releases")
  void noMemberGoesAndNoImplementerIsBroken(Path release) throws IOException {
    List<String> released = Files.readAllLines(release.resolve("public-api.txt"));
    List<String> now = Files.readAllLines(Path.of("config/public-api.txt"));
    assertThat(now).containsAll(released);
    assertThat(
            Stream.of(CallingRule.class, TestProcedure.class)
                .flatMap(type -> Arrays.stream(type.getMethods()))
                .filter(method -> Modifier.isAbstract(method.getModifiers()))
                .map(Method::toGenericString))
        .isSubsetOf(released);
  }

  @ParameterizedTest
  @MethodSource("releases")
  void noStudyKeyGoes(Path release) throws IOException {
    assertThat(Keys.all().stream().map(Key::path))
        .containsAll(Files.readAllLines(release.resolve("keys.txt")));
  }

  @ParameterizedTest
  @MethodSource("releases")
  void noFlagGoes(Path release) throws IOException {
    Map<String, List<String>> help = new HashMap<>();
    assertThat(Files.readAllLines(release.resolve("flags.txt")))
        .isNotEmpty()
        .allSatisfy(
            line ->
                assertThat(
                        help.computeIfAbsent(
                            line.split(" ")[0],
                            command ->
                                List.of(Rvplan.run(command, "--help").ok().split("[^\\w-]+"))))
                    .contains(line.split(" ")[1]));
  }
}
