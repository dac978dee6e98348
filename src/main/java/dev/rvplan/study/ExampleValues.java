package dev.rvplan.study;

import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads {@code example_values}: the numbers of a study that were made up, until they are changed.
 */
final class ExampleValues {
  static final String KEY = "example_values";

  private ExampleValues() {}

  /** The warning that is due while any key still has its made-up value. */
  static List<Warning> cautions(Settings settings) {
    List<String> kept = new ArrayList<>();
    for (String entry : settings.texts(KEY)) {
      String[] parts = entry.split("=(?=[^=]*$)", -1);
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
    return kept.isEmpty()
        ? List.of()
        : List.of(
            new Warning(
                "example-values",
                "This answer rests on made-up values of "
                    + Words.all(kept)
                    + ". Put your own into the study file before you use it. If one is right as it"
                    + " stands, take it out of example_values."));
  }
}
