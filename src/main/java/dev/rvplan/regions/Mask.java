package dev.rvplan.regions;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.io.Row;
import dev.rvplan.io.TextFile;
import dev.rvplan.io.TextTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The annotation categories of a group file whose variants count. Empty strings mean not given.
 *
 * @param name a mask of the file; without one, categories joined by commas, colons or semicolons
 * @param file regenie's mask definitions: on each line a name, then categories joined by commas
 */
public record Mask(String name, String file) implements Serializable {
  public static final Mask NONE = new Mask("", "");

  public Mask {
    if (name.isBlank() && !file.isEmpty()) {
      throw BadInputException.at(
          file, "say which of its masks to count, with --mask (pilot.mask in a study)");
    }
  }

  /** The categories; none if every variant counts. */
  public Set<String> categories() {
    if (file.isEmpty()) {
      return split(name, "[,:;]");
    }
    Map<String, Set<String>> masks = new LinkedHashMap<>();
    TextFile.forEachLine(
        file,
        (line, number) -> {
          Row row = new Row(file, number, ' ', List.of(line.strip().split("\\s+", 2)));
          if (row.cells().isEmpty() || TextTable.isComment(row)) {
            return;
          }
          Set<String> categories = split(row.cell(1), ",");
          if (categories.isEmpty() || masks.put(row.cell(0), categories) != null) {
            throw row.error(
                "the mask "
                    + Words.quote(row.cell(0))
                    + " has no categories, or is defined twice; give each mask one line, such as"
                    + " 'M1 LoF,missense'");
          }
        });
    Set<String> categories = masks.get(name);
    if (categories == null) {
      throw BadInputException.at(
          file,
          "it defines no mask "
              + Words.quote(name)
              + (masks.isEmpty() ? "; add it" : "; choose from " + Words.list(masks.keySet())));
    }
    return categories;
  }

  private static Set<String> split(String text, String separator) {
    return Arrays.stream(text.split(separator, -1))
        .map(String::strip)
        .filter(category -> !category.isEmpty())
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }
}
