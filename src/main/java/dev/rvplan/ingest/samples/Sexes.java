package dev.rvplan.ingest.samples;

import dev.rvplan.common.Warning;
import dev.rvplan.formats.VariantFile;
import dev.rvplan.io.TextTable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Which of a file's columns are males, and which are of unknown sex. */
public final class Sexes {
  private static final List<String> COLUMNS =
      List.of("sex", "gender", "geneticsex", "inferredsex", "reportedsex", "participantp31", "p31");
  private static final Set<String> MALE = Set.of("1", "m", "male", "man", "xy");
  private static final Set<String> FEMALE = Set.of("2", "f", "female", "woman", "xx");

  /** The place of the sex in a fam file, which has no header. */
  private static final int IN_FAM = 4;

  public final BitSet males = new BitSet();

  /** Only columns that hold one of the pilot's people are marked. */
  public final BitSet unknown = new BitSet();

  private Sexes() {}

  /** Those of the sheet, or else of the file's fam or psam; empty if nobody has one. */
  public static Optional<Sexes> of(VariantFile file, Grouping grouping, int[] personByColumn) {
    List<String> values = inSheet(file, grouping).orElse(file.sexes());
    Sexes sexes = new Sexes();
    boolean any = false;
    for (int column = 0; column < values.size(); column++) {
      String value = TextTable.label(values.get(column));
      boolean known = MALE.contains(value) || FEMALE.contains(value);
      any |= known && personByColumn[column] >= 0;
      sexes.males.set(column, MALE.contains(value) && personByColumn[column] >= 0);
      sexes.unknown.set(column, !known && personByColumn[column] >= 0);
    }
    return any ? Optional.of(sexes) : Optional.empty();
  }

  /** The grouping in which everyone is the population, if the sheet has sexes and no status. */
  public static Grouping orEveryone(Grouping grouping, List<Warning> warnings) {
    if (grouping.sheet().isEmpty()
        || !grouping.ancestry().isEmpty()
        || !(grouping.column() + grouping.columns().status() + grouping.statusCoding()).isEmpty()) {
      return grouping;
    }
    SheetLayout sheet = SheetLayout.read(grouping, new ArrayList<>());
    if (!sheet.hasHeader()
        || StatusColumn.isIn(sheet)
        || TextTable.column(sheet.header(), COLUMNS) < 0) {
      return grouping;
    }
    warnings.add(
        new Warning(
            "sheet-columns",
            grouping.sheet()
                + " has sexes and no status, so all its people are taken as one population. If a"
                + " column holds the status, name it with --status-column (pilot.status_column in a"
                + " study)."));
    return grouping.withoutStatus();
  }

  private static Optional<List<String>> inSheet(VariantFile file, Grouping grouping) {
    if (grouping.sheet().isEmpty()) {
      return Optional.empty();
    }
    SheetLayout sheet = SheetLayout.read(grouping, new ArrayList<>());
    int column =
        sheet.hasHeader()
            ? TextTable.column(sheet.header(), COLUMNS)
            : sheet.family() == 0 && sheet.rows().get(0).cells().size() == IN_FAM + 2 ? IN_FAM : -1;
    if (column < 0) {
      return Optional.empty();
    }
    // UK Biobank codes a female as 0, which in PLINK's files means unknown.
    boolean zeroIsFemale =
        sheet.hasHeader()
            && !sheet.kinds(column).contains("2")
            && sheet.kinds(column).contains("1");
    return Optional.of(
        SampleMatch.values(
            file,
            SampleSheet.collect(
                sheet,
                column,
                (value, row) -> zeroIsFemale && value.equals("0") ? "female" : value,
                new ArrayList<>())));
  }
}
