package dev.rvplan.study;

import dev.rvplan.common.Words;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads {@code example_values}: the numbers of a study that were made up, until they are changed.
 */
final class ExampleValues {
  static final String KEY = "example_values";

  private ExampleValues() {}

  /** The keys that still have their made-up value. */
  static List<String> unchanged(Settings settings) {
    List<String> kept = new ArrayList<>();
    for (String entry : settings.texts(KEY)) {
      String[] parts = entry.split("=", -1);
      String key = Keys.canonical(Settings.plain(parts[0]));
      double value = parts.length == 2 ? ValueType.Numeric.parse(parts[1].strip()) : Double.NaN;
      if (Keys.at(key) == null || Double.isNaN(value)) {
        throw settings.error(
            KEY,
            KEY
                + " lists "
                + Words.quote(entry)
                + "; write a key and its number, as in cost.per_sample=50, or remove it");
      }
      if (settings.numbers(key, Double.NaN).equals(List.of(value))) {
        kept.add(key);
      }
    }
    return kept;
  }
}
