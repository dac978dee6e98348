package dev.rvplan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What a release wrote must keep opening. The samples are never made again; a new version adds a
 * folder.
 */
class ReleasedFormatsTest {
  @TempDir Path folder;

  private static void assertFieldsKept(JsonNode released, JsonNode now, String path) {
    assertThat(now.getNodeType()).as(path).isEqualTo(released.getNodeType());
    released
        .fieldNames()
        .forEachRemaining(
            name -> assertFieldsKept(released.get(name), now.path(name), path + "/" + name));
  }

  @ParameterizedTest
  @MethodSource("dev.rvplan.cli.ReleasedSurfaceTest#releases")
  void aStudyAndItsHistoryTakeAFurtherRun(Path release) throws IOException {
    FileUtils.copyDirectory(release.toFile(), folder.toFile());
    Path out = folder.resolve("out");
    JsonNode released = Rvplan.read(out.resolve("history/000001"));
    String record = Files.readString(out.resolve("history/000001/run.json"));
    JsonNode now = Rvplan.result(folder.resolve("study.yaml"), out, "--force");
    assertFieldsKept(released, now, "");
    assertThat(now.get("pilot")).isEqualTo(released.get("pilot"));
    assertThat(Rvplan.run("history", out).ok())
        .contains("Run 1,", "Run 2,")
        .doesNotContain("setting ", "input ");
    assertThat(out.resolve("history/000001/run.json")).hasContent(record);
    Files.writeString(
        out.resolve("history/000002/run.json"),
        record.replace("\"format_version\" : 1", "\"format_version\" : 99"));
    assertThat(Rvplan.run("history", out).refusal()).contains("a newer rvplan");
  }

  /** Each line names a shipped study, one of its outputs, and a field or the columns of that. */
  @Test
  void noResultFieldOrTableColumnGoes() throws IOException {
    for (String line : Files.readAllLines(Path.of("src/test/resources/released/2/outputs.txt"))) {
      String[] words = line.split(" ", 3);
      Path out = folder.resolve(words[0]);
      JsonNode result = Files.exists(out) ? Rvplan.read(out) : Examples.result(words[0], out);
      if (words[1].equals("result.json")) {
        assertThat(result.at(words[2]).isMissingNode()).as(line).isFalse();
      } else {
        assertThat(List.of(Files.readAllLines(out.resolve(words[1])).get(0).split("\t")))
            .as(line)
            .startsWith(words[2].split(","));
      }
    }
  }
}
