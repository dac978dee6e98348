package dev.rvplan.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.io.TextFile;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.stream.Stream;

/**
 * One entry of the history, stored as {@code run.json}.
 *
 * @param run its number, from 1
 * @param started when it began, in ISO 8601
 * @param fingerprint a digest of the build, the settings and the inputs
 * @param outputs the SHA-256 of each file that it wrote
 * @param headline its main figures, by their names in result.json
 * @param summary the lines that it printed
 */
public record RunRecord(
    int formatVersion,
    int run,
    String started,
    String version,
    String build,
    long seed,
    String fingerprint,
    SortedMap<String, String> settings,
    List<InputFile> inputs,
    SortedMap<String, String> outputs,
    Map<String, String> headline,
    List<String> summary,
    List<Warning> warnings) {
  public static final int FORMAT_VERSION = 1;

  private static final ObjectMapper JSON =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(
              DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
              DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

  static RunRecord read(String path) {
    try {
      JsonNode tree = JSON.readTree(TextFile.read(path, TextFile.MOST_BYTES));
      if (tree.path("format_version").asInt() > FORMAT_VERSION) {
        throw BadInputException.at(
            path,
            "a newer rvplan wrote this history (format "
                + tree.path("format_version").asInt()
                + "); upgrade, or use another output folder");
      }
      RunRecord record = JSON.treeToValue(tree, RunRecord.class);
      if (record != null
          && record.outputs().keySet().stream().allMatch(name -> name.matches("\\w[\\w.-]*"))
          && Instant.parse(record.started()).toEpochMilli() != 0) {
        return record;
      }
    } catch (IOException | DateTimeException e) {
      // Every kind of damage has the remedy below.
    }
    throw BadInputException.at(
        path,
        "this entry of the history is damaged; restore it from a backup, or move its folder away");
  }

  byte[] toBytes() throws IOException {
    return (JSON.writerWithDefaultPrettyPrinter().writeValueAsString(this) + "\n").getBytes(UTF_8);
  }

  /** What differs from an earlier run, a line for each difference. */
  public List<String> changesSince(RunRecord earlier) {
    List<String> lines = new ArrayList<>();
    differences(
        "program",
        Map.of("build", earlier.version + " " + earlier.build),
        Map.of("build", version + " " + build),
        lines);
    differences("setting", earlier.settings, settings, lines);
    differences("input", earlier.contents(), contents(), lines);
    differences("result", earlier.headline, headline, lines);
    return lines;
  }

  private Map<String, String> contents() {
    Map<String, String> contents = new LinkedHashMap<>();
    inputs.forEach(
        file ->
            contents.put(
                file.path(),
                file.bytes()
                    + " bytes, "
                    + file.fingerprint().substring(0, Math.min(19, file.fingerprint().length()))));
    return contents;
  }

  private static void differences(
      String kind, Map<String, String> before, Map<String, String> after, List<String> into) {
    Stream.concat(before.keySet().stream(), after.keySet().stream())
        .distinct()
        .filter(key -> !Objects.equals(before.get(key), after.get(key)))
        .forEach(
            key ->
                into.add(
                    kind
                        + " "
                        + key
                        + ": "
                        + before.getOrDefault(key, "(none)")
                        + " -> "
                        + after.getOrDefault(key, "(none)")));
  }
}
