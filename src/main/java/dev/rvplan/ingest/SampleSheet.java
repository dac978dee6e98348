package dev.rvplan.ingest;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.formats.SpectrumFile;
import dev.rvplan.io.Row;
import dev.rvplan.io.TextFile;
import dev.rvplan.io.TextTable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads which group each sample is in. */
public final class SampleSheet {
  private static final List<String> SAMPLE =
      List.of(
          "sample",
          "sampleid",
          "samplename",
          "iid",
          "individualid",
          "individual",
          "subjectid",
          "subject",
          "participantid",
          "samples",
          "id",
          "name",
          "s");
  private static final List<String> STATUS =
      List.of(
          "status",
          "casecontrol",
          "casestatus",
          "phenotype",
          "pheno",
          "pheno1",
          "affected",
          "affection",
          "affectionstatus",
          "diseasestatus",
          "disease",
          "iscase",
          "case",
          "arm",
          "group",
          "cohort");

  private SampleSheet() {}

  /** Each sample's group, in the sheet's order; the empty string where it is unknown. */
  public static Map<String, String> read(Grouping grouping, List<Warning> warnings) {
    String path = grouping.sheet();
    String text = TextFile.read(path, TextFile.MOST_BYTES);
    Optional<TextTable> found = table(path, text);
    List<Row> rows = found.map(TextTable::rows).orElseGet(() -> headerless(path, text, grouping));
    if (rows.isEmpty()) {
      throw BadInputException.at(path, "the sheet lists no samples; add a row for each");
    }
    int width = rows.get(0).cells().size();
    int sampleColumn = found.map(table -> table.column(SAMPLE)).orElse(width > 2 ? 1 : 0);
    int groupColumn =
        found
            .map(table -> groupColumn(table, grouping.column()))
            .orElse(width == 1 ? -1 : width - 1);
    Statuses statuses =
        new Statuses(
            grouping.column().isEmpty()
                ? rows.stream().map(row -> row.cell(groupColumn)).toList()
                : List.of(),
            grouping.statusCoding(),
            path,
            warnings);
    Map<String, String> spellings = new HashMap<>();
    Function<Row, String> groupOf =
        row -> {
          String value = row.cell(groupColumn);
          if (groupColumn < 0 || grouping.column().isEmpty()) {
            return groupColumn < 0 ? SpectrumFile.ALL : statuses.cohort(value, row::error);
          }
          return Statuses.isUnknown(value)
              ? ""
              : spellings.computeIfAbsent(value.toLowerCase(Locale.ROOT), key -> value);
        };
    return collect(rows, sampleColumn, groupOf, warnings);
  }

  /** The sheet's columns, each with its distinct values. */
  public static Map<String, Set<String>> columns(String path) {
    Map<String, Set<String>> columns = new LinkedHashMap<>();
    table(path, TextFile.read(path, TextFile.MOST_BYTES))
        .ifPresent(
            table ->
                IntStream.range(0, table.header().cells().size())
                    .forEach(
                        column ->
                            columns.put(
                                table.header().cell(column),
                                table.rows().stream()
                                    .map(row -> row.cell(column))
                                    .collect(Collectors.toSet()))));
    return columns;
  }

  /** Whether a column of this name is taken to hold the case or control status. */
  public static boolean isStatusColumn(String name) {
    return STATUS.contains(TextTable.key(name));
  }

  /** A title such as "Sample sheet" can look like a header, so a likelier header is tried first. */
  private static Optional<TextTable> table(String path, String text) {
    Predicate<List<String>> hasSample = keys -> TextTable.indexOf(keys, SAMPLE) >= 0;
    Optional<TextTable> withStatus =
        TextTable.find(
            path,
            text,
            hasSample.and(keys -> TextTable.indexOf(keys, STATUS) >= 0),
            table -> fits(table, 0.5));
    return withStatus.or(() -> TextTable.find(path, text, hasSample, table -> fits(table, 0.9)));
  }

  private static boolean fits(TextTable table, double share) {
    int width = table.header().cells().size();
    return table.rows().stream()
            .limit(2)
            .noneMatch(
                row ->
                    TextTable.indexOf(
                            row.cells().stream().map(TextTable::key).toList(), SAMPLE.subList(0, 5))
                        >= 0)
        && table.rows().stream()
                .filter(row -> row.cells().size() > width || (width > 1 && row.cells().size() == 1))
                .count()
            <= (1 - share) * table.rows().size() + 1;
  }

  private static int groupColumn(TextTable table, String wanted) {
    int column = table.column(wanted.isEmpty() ? STATUS : List.of(TextTable.key(wanted)));
    String present = Words.list(table.header().cells());
    if (column < 0 && !wanted.isEmpty()) {
      throw table
          .header()
          .error(
              "there is no column "
                  + Words.quote(wanted)
                  + " to group by; the columns are "
                  + present);
    }
    if (column < 0 && table.header().cells().size() > 1) {
      throw table
          .header()
          .error(
              "none of the columns "
                  + present
                  + " is a status; name one 'status', or choose one with --group-by (pilot.group_by"
                  + " in a study)");
    }
    return column;
  }

  /** A list of names, names with statuses, or PLINK's phenotype and fam layouts. */
  private static List<Row> headerless(String path, String text, Grouping grouping) {
    List<Row> rows = TextTable.rows(path, text);
    if (grouping.column().isEmpty() && rows.stream().allMatch(row -> row.cells().size() == 1)) {
      return rows;
    }
    Row first = rows.isEmpty() ? new Row(path, 1, ' ', List.of()) : rows.get(0);
    int width = first.cells().size();
    String last = first.cell(width - 1);
    if (!grouping.column().isEmpty()
        || !Set.of(2, 3, 6).contains(width)
        || !(Statuses.isStatus(last) || Statuses.isUnknown(last))) {
      throw first.error(
          "no header with a column of sample names was found; start the sheet with the columns"
              + " 'sample' and 'status'");
    }
    return rows;
  }

  private static Map<String, String> collect(
      List<Row> rows, int sampleColumn, Function<Row, String> groupOf, List<Warning> warnings) {
    Map<String, String> groups = new LinkedHashMap<>();
    Set<String> repeated = new LinkedHashSet<>();
    Map<String, Row> conflicting = new LinkedHashMap<>();
    for (Row row : rows) {
      String sample = row.cell(sampleColumn);
      if (sample.isEmpty()) {
        throw row.error("the sample's name is missing; add it, or remove the row");
      }
      String group = groupOf.apply(row);
      String earlier = groups.putIfAbsent(sample, group);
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
              rows.get(0).path()
                  + " lists these samples twice, and each was counted once: "
                  + Words.list(repeated)
                  + "."));
    }
    return groups;
  }
}
