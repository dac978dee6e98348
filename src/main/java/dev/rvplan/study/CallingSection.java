package dev.rvplan.study;

import static java.util.Objects.requireNonNull;

import dev.rvplan.calling.CallingRule;
import dev.rvplan.calling.Coverage;
import dev.rvplan.calling.LikelihoodRule;
import dev.rvplan.calling.Protocol;
import dev.rvplan.calling.ReadCountRule;
import dev.rvplan.calling.SensitivityTable;
import dev.rvplan.common.BadInputException;
import dev.rvplan.io.Resources;
import dev.rvplan.io.Row;
import dev.rvplan.io.Storage;
import dev.rvplan.io.TextFile;
import dev.rvplan.io.TextTable;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Reads the {@code calling} section. */
public final class CallingSection {
  private static final Map<String, List<String>> KEYS_OF_RULES =
      Map.of(
          "threshold", List.of("min_reads", "error_rate", "coverage_cv"),
          "alt-reads", List.of("min_reads", "error_rate", "coverage_cv"),
          "likelihood",
              List.of("error_rate", "coverage_cv", "min_quality", "heterozygosity", "target_bases"),
          "table", List.of("sensitivity"));

  private final Protocol protocol;
  private final boolean measuredCoverage;

  CallingSection(Settings own) {
    Settings preset = new Settings("preset", "", new Problems());
    if (own.has("calling.preset")) {
      preset.enter(
          "",
          YamlText.parse(
              "preset",
              Resources.text(
                  "/dev/rvplan/config/presets/" + own.choice("calling.preset", "") + ".yaml")));
    }
    String rule =
        own.choice(
            "calling.rule",
            preset.choice("calling.rule", own.has("calling.sensitivity") ? "table" : "threshold"));
    List<String> used = requireNonNull(KEYS_OF_RULES.get(rule));
    own.none(
        "has no meaning for calling.rule " + rule + "; remove it, or change the rule",
        KEYS_OF_RULES.values().stream()
            .flatMap(List::stream)
            .distinct()
            .filter(key -> !used.contains(key))
            .map(key -> "calling." + key)
            .sorted()
            .toArray(String[]::new));
    BiFunction<String, Double, Double> number =
        (key, otherwise) ->
            own.number("calling." + key, preset.number("calling." + key, otherwise));
    int ploidy = own.whole("model.ploidy", 2);
    boolean paper = rule.equals("threshold");
    measuredCoverage = own.choice("calling.coverage_cv", "").equals("auto");
    Coverage coverage = new Coverage(number.apply("coverage_cv", 0.0));
    double errorRate = number.apply("error_rate", paper ? 0.05 : 0.01);
    if (!own.has("calling." + used.get(used.size() - 1))
        && (rule.equals("table") || rule.equals("likelihood"))) {
      throw own.error(
          "calling.rule",
          "calling.rule " + rule + " needs calling." + used.get(used.size() - 1) + "; add it");
    }
    if (rule.equals("likelihood") && ploidy != 2) {
      throw own.error(
          "calling.rule",
          "calling.rule likelihood and model.ploidy "
              + ploidy
              + " conflict: that caller is for diploid people; use alt-reads");
    }
    CallingRule calling =
        own.within(
            "calling",
            () ->
                switch (rule) {
                  case "table" -> table(own.path("calling.sensitivity"));
                  case "likelihood" ->
                      new LikelihoodRule(
                          errorRate,
                          number.apply("heterozygosity", 0.001),
                          number.apply("min_quality", 20.0),
                          number.apply("target_bases", 0.0),
                          coverage);
                  default ->
                      new ReadCountRule(
                          number.apply("min_reads", paper ? 30.0 : 3.0).intValue(),
                          errorRate,
                          paper ? 1 : 1.0 / ploidy,
                          coverage);
                });
    protocol =
        new Protocol(ploidy, calling, own.choice("calling.dropout", "allele").equals("genotype"));
  }

  /** The same section, given as keys and values on the command line. */
  public static CallingSection of(Map<String, String> keys) {
    Problems problems = new Problems();
    Settings settings = new Settings("the command line", Storage.absolute(""), problems);
    keys.forEach(
        (key, value) ->
            settings.set(
                "",
                key,
                0,
                new ScalarNode(Tag.STR, value, null, null, DumperOptions.ScalarStyle.PLAIN),
                new HashSet<>()));
    problems.throwFirst();
    return new CallingSection(settings);
  }

  public Protocol protocol() {
    return protocol;
  }

  public boolean measuredCoverage() {
    return measuredCoverage;
  }

  private static CallingRule table(String path) {
    List<String> depthNames = List.of("depth", "coverage", "meandepth");
    List<String> sensitivityNames = List.of("sensitivity", "recall", "phi");
    TextTable table =
        TextTable.find(
                path,
                TextFile.read(path, TextFile.MOST_BYTES),
                keys ->
                    TextTable.indexOf(keys, depthNames) >= 0
                        && TextTable.indexOf(keys, sensitivityNames) >= 0,
                found -> !found.rows().isEmpty())
            .orElseThrow(
                () ->
                    BadInputException.at(
                        path,
                        "no rows under a header with the columns depth and sensitivity were found;"
                            + " add them"));
    SortedMap<Double, Double> points = new TreeMap<>();
    for (Row row : table.rows()) {
      double sensitivity = row.share(table.column(sensitivityNames), "the sensitivity");
      if (points.put(row.amount(table.column(depthNames), "the depth"), sensitivity) != null) {
        throw row.error("this depth is listed twice; keep one row");
      }
    }
    return new SensitivityTable(List.copyOf(points.keySet()), List.copyOf(points.values()));
  }
}
