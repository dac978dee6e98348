package dev.rvplan.ingest.samples;

import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.formats.StatusNames;
import dev.rvplan.io.Row;
import dev.rvplan.io.TextTable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Finds the column of a sheet that says who is a case. */
final class StatusColumn {

  private static final String REMEDY = "--status-column (pilot.status_column in a study)";

  private StatusColumn() {}

  /** The column; −1 if the sheet holds nothing but names. */
  static int find(SheetLayout sheet, String given, List<Warning> warnings) {
    int column = choose(sheet, given, warnings);
    if (column >= 0
        && StatusNames.marksControls(sheet.keys().get(column))
        && sheet.kinds(column).stream().noneMatch(Statuses::namesArm)) {
      String name = sheet.header().cell(column);
      throw sheet
          .header()
          .error(
              "the column "
                  + Words.quote(name)
                  + " seems to mark the controls, and as a status it would swap the arms; write"
                  + " case and control in it, or name the value of each arm with pilot.group_by,"
                  + " pilot.cases and pilot.controls");
    }
    return column;
  }

  private static int choose(SheetLayout sheet, String given, List<Warning> warnings) {
    Row header = sheet.header();
    if (!given.isEmpty()) {
      return sheet.column(given, "of statuses");
    }
    int named = TextTable.column(header, StatusNames.USUAL);
    List<Integer> candidates = candidates(sheet);
    if (candidates.isEmpty()) {
      if (named < 0 && !others(sheet).isEmpty()) {
        throw header.error(
            "none of the columns "
                + Words.list(header.cells())
                + " is a status; choose one with "
                + REMEDY
                + ", or make cohorts of its values with --group-by (pilot.group_by)");
      }
      return named;
    }
    int chosen = candidates.get(0);
    String key = sheet.keys().get(chosen);
    if (!StatusNames.USUAL.contains(key) && candidates.size() > 1) {
      throw header.error(
          "each of the columns "
              + Words.list(candidates.stream().map(header::cell).toList())
              + " could be the status; choose one with "
              + REMEDY);
    }
    List<String> rivals =
        others(sheet).stream()
            .filter(column -> column != chosen)
            .filter(
                column ->
                    (!StatusNames.USUAL.contains(key) && sheet.types().isEmpty())
                        || (column == named && !candidates.contains(column))
                        || (candidates.contains(column)
                            && (StatusNames.isVague(key)
                                || isNamedAsStatus(sheet.keys().get(column)))
                            && Statuses.disagree(sheet.values(chosen), sheet.values(column))))
            .map(header::cell)
            .toList();
    if (!rivals.isEmpty()) {
      warnings.add(
          SheetLayout.choice(
              header.path(),
              "the status was taken from the column "
                  + Words.quote(header.cell(chosen))
                  + ", not "
                  + Words.list(rivals)
                  + ". Choose with "
                  + REMEDY
                  + "."));
    }
    return chosen;
  }

  /** Whether any column is a status by its name or by its values. */
  static boolean isIn(SheetLayout sheet) {
    return TextTable.indexOf(sheet.keys(), StatusNames.USUAL) >= 0 || !candidates(sheet).isEmpty();
  }

  private static boolean isNamedAsStatus(String key) {
    return StatusNames.USUAL.contains(key) || key.matches("pheno(type)?\\d+");
  }

  /** The columns that hold more than names. An Oxford file's {@code missing} always comes too. */
  private static List<Integer> others(SheetLayout sheet) {
    return IntStream.range(0, sheet.header().cells().size())
        .filter(column -> !sheet.identifies(column))
        .filter(column -> column >= sheet.types().size() || !sheet.types().get(column).equals("0"))
        .boxed()
        .toList();
  }

  /** Those with a status's name first, and of those the ones that spell out case and control. */
  private static List<Integer> candidates(SheetLayout sheet) {
    List<String> keys = sheet.keys();
    ToIntFunction<Integer> rank = column -> StatusNames.USUAL.indexOf(keys.get(column));
    return others(sheet).stream()
        .filter(column -> couldBe(sheet, column, keys.get(column)))
        .sorted(
            Comparator.<Integer, Boolean>comparing(column -> rank.applyAsInt(column) < 0)
                .thenComparing(column -> StatusNames.isVague(keys.get(column)))
                .thenComparing(column -> sheet.kinds(column).stream().noneMatch(Statuses::namesArm))
                .thenComparingInt(rank))
        .toList();
  }

  private static boolean couldBe(SheetLayout sheet, int column, String key) {
    if (StatusNames.isCovariate(key)) {
      return false;
    }
    Map<String, Integer> counts = sheet.counts(column);
    counts.keySet().removeIf(Statuses::isUnknown);
    List<String> known = List.copyOf(counts.keySet());
    if (StatusNames.USUAL.contains(key)) {
      // A few bad values are slips, which are then refused by their line.
      return counts.entrySet().stream()
              .mapToLong(each -> (Statuses.isStatus(each.getKey()) ? 1L : -1L) * each.getValue())
              .sum()
          > 0;
    }
    if (!Statuses.areStatuses(known)) {
      return false;
    }
    return column < sheet.types().size()
        ? sheet.types().get(column).equals("B")
        : known.size() > 1 || Statuses.namesArm(known.get(0));
  }
}
