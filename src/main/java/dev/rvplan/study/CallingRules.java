package dev.rvplan.study;

import static java.util.Objects.requireNonNull;

import dev.rvplan.calling.CallingRule;
import dev.rvplan.calling.Coverage;
import dev.rvplan.calling.LikelihoodRule;
import dev.rvplan.calling.ReadCountRule;
import dev.rvplan.calling.SensitivityTable;
import dev.rvplan.common.BadInputException;
import dev.rvplan.io.Row;
import dev.rvplan.io.TextFile;
import dev.rvplan.io.TextTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** The calling rules that a study file can name, and how each is made from its keys. */
final class CallingRules {
  /** A study's {@code calling} section, over that of its preset. */
  record Given(Settings own, Settings preset, int ploidy) {
    double number(String key, double otherwise) {
      return own.number("calling." + key, preset.number("calling." + key, otherwise));
    }

    Coverage coverage() {
      return new Coverage(number("coverage_cv", 0));
    }
  }

  /** A rule, with the keys that it needs and those that it may have. */
  private record Kind(
      List<String> required, List<String> optional, Function<Given, CallingRule> make) {
    Stream<String> keys() {
      return Stream.concat(required.stream(), optional.stream());
    }
  }

  private static final Map<String, Kind> ALL = new LinkedHashMap<>();

  static {
    List<String> ofReads = List.of("min_reads", "error_rate", "coverage_cv");
    ALL.put("threshold", new Kind(List.of(), ofReads, given -> reads(given, 30, 0.05, 1)));
    ALL.put(
        "alt-reads",
        new Kind(List.of(), ofReads, given -> reads(given, 3, 0.01, 1.0 / given.ploidy())));
    ALL.put(
        "likelihood",
        new Kind(
            List.of("target_bases"),
            List.of("error_rate", "coverage_cv", "min_quality", "heterozygosity"),
            CallingRules::likelihood));
    ALL.put(
        "table",
        new Kind(
            List.of("sensitivity"),
            List.of(),
            given -> table(given.own().path("calling.sensitivity"))));
  }

  private CallingRules() {}

  static String[] names() {
    return ALL.keySet().toArray(String[]::new);
  }

  static CallingRule make(String rule, Given given) {
    Kind kind = requireNonNull(ALL.get(rule));
    Settings own = given.own();
    own.none(
        "has no meaning for calling.rule " + rule + "; remove it, or change the rule",
        ALL.values().stream()
            .flatMap(Kind::keys)
            .distinct()
            .filter(key -> kind.keys().noneMatch(key::equals))
            .map(key -> "calling." + key)
            .sorted()
            .toArray(String[]::new));
    for (String key : kind.required()) {
      if (!own.has("calling." + key)) {
        throw own.error(
            "calling.rule", "calling.rule " + rule + " needs calling." + key + "; add it");
      }
    }
    return own.within("calling", () -> kind.make().apply(given));
  }

  private static CallingRule reads(Given given, int usualReads, double usualError, double share) {
    return new ReadCountRule(
        (int) given.number("min_reads", usualReads),
        given.number("error_rate", usualError),
        share,
        given.coverage());
  }

  private static CallingRule likelihood(Given given) {
    if (given.ploidy() != 2) {
      throw given
          .own()
          .error(
              "calling.rule",
              "calling.rule likelihood and model.ploidy "
                  + given.ploidy()
                  + " conflict: that caller is for diploid people; use alt-reads");
    }
    return new LikelihoodRule(
        given.number("error_rate", 0.01),
        given.number("heterozygosity", 0.001),
        given.number("min_quality", 20),
        given.number("target_bases", 0),
        given.coverage());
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
            .map(TextTable::withoutRowNumbers)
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
