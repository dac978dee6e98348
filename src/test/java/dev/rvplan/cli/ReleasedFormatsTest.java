package dev.rvplan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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

  @Test
  void versionOneOfTheStudySpectrumResultAndHistory() throws IOException {
    FileUtils.copyDirectory(new File("src/test/resources/released/1"), folder.toFile());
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
}
