package dev.rvplan.ingest;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.formats.SampleId;
import dev.rvplan.formats.SpectrumFile;
import dev.rvplan.io.Row;
import dev.rvplan.io.TextTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Reads which group each sample is in. */
public final class SampleSheet {
  private static final int MOST_POPULATIONS = 50;

  private SampleSheet() {}

  /** Each sample's group, in the sheet's order; the empty string where it is unknown. */
  public static Map<SampleId, String> read(Grouping grouping, List<Warning> warnings) {
    SheetLayout sheet = SheetLayout.read(grouping, warnings);
    if (sheet.rows().isEmpty()) {
      throw BadInputException.at(
          grouping.sheet(), "the sheet lists no samples; add a row for each");
    }
    if (!grouping.column().isEmpty()) {
      return collect(sheet, byValue(sheet.column(grouping.column(), "to group by")), warnings);
    }
    if (grouping.ignoresStatus() || isPanel(sheet, grouping)) {
      return collect(sheet, row -> SpectrumFile.ALL, warnings);
    }
    int last = sheet.rows().get(0).cells().size() - 1;
    int column =
        sheet.hasHeader()
            ? StatusColumn.find(sheet, grouping.columns().status(), warnings)
            : last > sheet.sample() ? last : -1;
    if (column < 0) {
      return collect(sheet, row -> SpectrumFile.ALL, warnings);
    }
    List<String> values = sheet.values(column);
    if (!sheet.hasHeader() && column == 1 && arePopulations(values)) {
      return collect(sheet, byValue(column), warnings);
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
    return collect(sheet, row -> statuses.cohort(row.cell(column), row::error), warnings);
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
    return status == ancestry || sheet.values(status).stream().allMatch(Statuses::isUnknown);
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
    ToIntFunction<Integer> groups = column -> Set.copyOf(sheet.values(column)).size();
    return IntStream.range(0, sheet.header().cells().size())
        .boxed()
        .filter(column -> sheet.header().cell(column).matches("(?i).*(pop|ancestr|ethnic).*"))
        .filter(column -> groups.applyAsInt(column) <= MOST_POPULATIONS)
        .min(Comparator.comparingInt(groups))
        .map(sheet.header()::cell)
        .orElse("");
  }

  /** As in the maps of easySFS, dadi and Stacks: neither statuses, nor slips, nor measurements. */
  private static boolean arePopulations(List<String> values) {
    return !Statuses.areStatuses(values)
        && values.stream()
            .filter(value -> !Statuses.isUnknown(value))
            .noneMatch(value -> Statuses.namesArm(value) || value.matches("-?\\d*[.,]\\d+"));
  }

  /** A group for each value, under its first spelling. */
  private static Function<Row, String> byValue(int column) {
    Map<String, String> spellings = new HashMap<>();
    return row -> {
      String value = row.cell(column);
      return Statuses.isUnknown(value)
          ? ""
          : spellings.computeIfAbsent(TextTable.label(value), key -> value);
    };
  }

  private static Map<SampleId, String> collect(
      SheetLayout sheet, Function<Row, String> groupOf, List<Warning> warnings) {
    Map<SampleId, String> groups = new LinkedHashMap<>();
    Set<String> repeated = new LinkedHashSet<>();
    Map<String, Row> conflicting = new LinkedHashMap<>();
    for (Row row : sheet.rows()) {
      String sample = row.cell(sheet.sample());
      if (sample.isEmpty()) {
        throw row.error("the sample's name is missing; add it, or remove the row");
      }
      String group = groupOf.apply(row);
      String earlier = groups.putIfAbsent(new SampleId(row.cell(sheet.family()), sample), group);
      if (group.equals(earlier)) {
        repeated.add(sample);
      } else if (earlier != null) {
        conflicting.putIfAbsent(sample, row);
      }
    }
    if (!conflicting.isEmpty()) {
      throw conflicting
          .values()
          .iterator()
          .next()
          .error(
              "these samples are listed again in another group: "
                  + Words.list(conflicting.keySet())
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
