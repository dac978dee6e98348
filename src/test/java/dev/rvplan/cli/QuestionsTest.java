package dev.rvplan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The manual's worked questions give the answers that stand under them. */
class QuestionsTest {
  private static final Pattern WORKED = Pattern.compile("(?s)```sh\n(.*?)```\\s*```text\n(.*?)```");
  private static final Pattern EXAMPLE = Pattern.compile("run pipelines/(\\S+)\\.yaml");

  static Stream<Arguments> questions() throws IOException {
    String page = Files.readString(Path.of("docs/questions.md"));
    List<Arguments> found =
        WORKED
            .matcher(page)
            .results()
            .map(each -> Arguments.of(each.group(1).strip(), each.group(2)))
            .toList();
    assertThat(found)
        .hasSizeGreaterThanOrEqualTo(6)
        .hasSameSizeAs(LauncherIT.blocks("docs/questions.md", "sh"));
    return found.stream();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("questions")
  void theAnswerIsTheOneShown(String command, String shown) {
    assertThat(command).startsWith("./rvplan ");
    String words = command.substring("./rvplan ".length());
    Matcher example = EXAMPLE.matcher(words);
    String printed =
        example.matches()
            ? Examples.printed(example.group(1))
            : Rvplan.run((Object[]) words.split(" ")).ok();
    assertThat(printed.replaceAll("\\s+", " "))
        .containsSubsequence(shown.strip().replaceAll("\\s+", " ").split(" ?\\.\\.\\. ?"));
  }
}
