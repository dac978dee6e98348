package dev.rvplan.ingest.samples;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Names;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.formats.SampleId;
import dev.rvplan.formats.SpectrumFile;
import dev.rvplan.io.Row;
import dev.rvplan.io.TextTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Reads which group each sample is in. */
public final class SampleSheet {
  private static final int MOST_POPULATIONS = 50;

  /**
   * Far more than can become cohorts, since the genotypes may hold only some of the sheet's people.
   */
  private static final int MOST_VALUES = 100_000;

  private SampleSheet() {}

  /** Each sample's group, in the sheet's order; the empty string where it is unknown. */
  public static SheetGroups read(Grouping grouping, List<Warning> warnings) {
    SheetLayout sheet = SheetLayout.read(grouping, warnings);
    if (sheet.rows().isEmpty()) {
      throw BadInputException.at(
          grouping.sheet(), "the sheet lists no samples; add a row for each");
    }
    if (!grouping.column().isEmpty()) {
      return collect(sheet, sheet.column(grouping.column(), "to group by"), byValue(), warnings);
    }
    if (grouping.ignoresStatus() || isPanel(sheet, grouping)) {
      return collect(sheet, -1, (value, row) -> SpectrumFile.ALL, warnings);
    }
    int last = sheet.rows().get(0).cells().size() - 1;
    int column =
        sheet.hasHeader()
            ? StatusColumn.find(sheet, grouping.columns().status(), warnings)
            : last > sheet.sample() ? last : -1;
    if (column < 0) {
      return collect(sheet, -1, (value, row) -> SpectrumFile.ALL, warnings);
    }
    Set<String> values = sheet.kinds(column);
    if (!sheet.hasHeader() && column == 1 && arePopulations(values)) {
      return collect(sheet, column, byValue(), warnings);
    }
    // Oxford's binary type is 1 and 0 by definition, though some files keep PLINK's 2 and 1.
    boolean binary =
        grouping.statusCoding().isEmpty()
            && column < sheet.types().size()
            && sheet.types().get(column).equals("B")
            && !values.contains("2");
    Statuses statuses =
        new Statuses(
            values, binary ? "binary" : grouping.statusCoding(), grouping.sheet(), warnings);
    return collect(sheet, column, (value, row) -> statuses.cohort(value, row::error), warnings);
  }

  /**
   * Whether the sheet gives ancestries and no statuses, so that all its people are the population.
   */
  private static boolean isPanel(SheetLayout sheet, Grouping grouping) {
    if (grouping.ancestry().isEmpty() || !grouping.columns().status().isEmpty()) {
      return false;
    }
    int ancestry = sheet.column(grouping.ancestry().get(0), "of ancestries");
    int status =
        StatusColumn.isIn(sheet) ? StatusColumn.find(sheet, "", new ArrayList<>()) : ancestry;
    return status == ancestry || sheet.kinds(status).stream().allMatch(Statuses::isUnknown);
  }

  private static boolean hasStatus(SheetLayout sheet, Grouping grouping) {
    return !grouping.columns().status().isEmpty() || StatusColumn.isIn(sheet);
  }

  /** Nothing if the sheet has a status; else its column of populations that has the fewest. */
  public static String populationColumn(Grouping grouping) {
    SheetLayout sheet = SheetLayout.read(grouping, new ArrayList<>());
    if (hasStatus(sheet, grouping)) {
      return "";
    }
    ToIntFunction<Integer> groups = column -> sheet.kinds(column).size();
    return IntStream.range(0, sheet.header().cells().size())
        .boxed()
        .filter(column -> sheet.header().cell(column).matches("(?i).*(pop|ancestr|ethnic).*"))
        .filter(column -> groups.applyAsInt(column) <= MOST_POPULATIONS)
        .min(Comparator.comparingInt(groups))
        .map(sheet.header()::cell)
        .orElse("");
  }

  /** As in the maps of easySFS, dadi and Stacks: neither statuses, nor slips, nor measurements. */
  private static boolean arePopulations(Set<String> values) {
    return !Statuses.areStatuses(values)
        && values.stream()
            .filter(value -> !Statuses.isUnknown(value))
            .noneMatch(value -> Statuses.namesArm(value) || value.matches("-?\\d*[.,]\\d+"));
  }

  /** A group for each value, under its first spelling. */
  private static BiFunction<String, Row, String> byValue() {
    Map<String, String> spellings = new HashMap<>();
    return (value, row) ->
        Statuses.isUnknown(value)
            ? ""
            : spellings.computeIfAbsent(TextTable.label(value), key -> value);
  }

  /** Asks for the group of each of a column's values once, at its first row. */
  static SheetGroups collect(
      SheetLayout sheet,
      int column,
      BiFunction<String, Row, String> groupOf,
      List<Warning> warnings) {
    SheetGroups groups = new SheetGroups();
    Map<String, String> byValue = new HashMap<>();
    Names repeated = new Names();
    Names conflicting = new Names();
    int firstConflict = -1;
    List<String> samples = sheet.values(sheet.sample());
    List<String> families = sheet.values(sheet.family());
    List<String> values = sheet.values(column);
    for (int index = 0; index < samples.size(); index++) {
      int row = index;
      String sample = samples.get(row);
      if (sample.isEmpty()) {
        throw sheet
            .rows()
            .get(row)
            .error("the sample's name is missing; add it, or remove the row");
      }
      String group =
          byValue.computeIfAbsent(
              values.get(row), value -> groupOf.apply(value, sheet.rows().get(row)));
      if (byValue.size() > MOST_VALUES) {
        throw sheet
            .rows()
            .get(row)
            .error(
                "by here the column has "
                    + Words.count(MOST_VALUES)
                    + " different values, too many for cohorts; group by another column");
      }
      String earlier = groups.add(new SampleId(families.get(row), sample), group);
      if (earlier != null) {
        (group.equals(earlier) ? repeated : conflicting).intern(sample);
        firstConflict = firstConflict < 0 && !conflicting.isEmpty() ? row : firstConflict;
      }
    }
    if (firstConflict >= 0) {
      throw sheet
          .rows()
          .get(firstConflict)
          .error(
              "these samples are listed again in another group: "
                  + Words.list(conflicting)
                  + "; keep one row for each");
    }
    if (!repeated.isEmpty()) {
      warnings.add(
          new Warning(
              "samples-repeated",
              sheet.header().path()
                  + " lists these samples twice, and each was counted once: "
                  + Words.list(repeated)
                  + "."));
    }
    return groups;
  }
}
