package dev.rvplan.ingest.samples;

import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.formats.StatusNames;
import dev.rvplan.io.Row;
import dev.rvplan.io.Storage;
import dev.rvplan.io.TextFile;
import dev.rvplan.io.TextTable;
import dev.rvplan.io.Workbook;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where the rows of a sample sheet are, and which of its columns name the people.
 *
 * @param skipped the table's rows that are not people
 * @param header the columns' names, lined up with the rows; no cells if the sheet has none
 * @param family the column of FIDs, or −1
 * @param types the second line of an Oxford sample file; otherwise none
 */
record SheetLayout(
    TextTable table, int skipped, Row header, int sample, int family, List<String> types) {
  /**
   * A column with more values than this holds no statuses, and the rest of it need not be looked
   * at.
   */
  private static final int MOST_VALUES = 1000;

  private static final List<String> SAMPLE =
      List.of(
          ("sample sampleid samplename iid individualid individual subjectid subject participantid"
               + " samples id2 id name s personid eid participanteid feid indid indiv ind patientid"
               + " participant researchid id1")
              .split(" "));

  /** So many of those could be no one's name, nor a word of a title. */
  private static final int UNMISTAKABLE = 5;

  private static final List<String> FAMILY = List.of("fid", "famid", "familyid", "id1");
  private static final Set<String> OXFORD_TYPES = Set.of("0", "B", "C", "D", "P");

  static SheetLayout read(Grouping grouping, List<Warning> warnings) {
    String path = grouping.sheet();
    if (!Workbook.isOne(path)) {
      String text = TextFile.read(path, TextFile.MOST_BYTES);
      TextFile.encodingDoubt(path).ifPresent(warnings::add);
      return withHeader(path, text, grouping, warnings)
          .orElseGet(() -> headerless(path, text, grouping));
    }
    List<Workbook.Worksheet> worksheets = Workbook.read(path);
    Map<String, SheetLayout> found = new LinkedHashMap<>();
    for (Workbook.Worksheet each : worksheets) {
      withHeader(path, each.text(), grouping, found.isEmpty() ? warnings : new ArrayList<>())
          .ifPresent(layout -> found.put(each.name(), layout));
    }
    if (found.size() > 1) {
      warnings.add(
          choice(
              path,
              "the worksheets "
                  + Words.list(found.keySet())
                  + " each list samples, and only the first was read. Put all rows in that one."));
    }
    return found.values().stream()
        .findFirst()
        .orElseGet(() -> headerless(path, worksheets.get(0).text(), grouping));
  }

  /** A warning that one of several possible readings was taken. */
  static Warning choice(String path, String message) {
    return new Warning("sheet-columns", Storage.nameOf(path) + ": " + message);
  }

  boolean hasHeader() {
    return !header.cells().isEmpty();
  }

  List<Row> rows() {
    return table.rows().subList(skipped, table.rows().size());
  }

  List<String> values(int column) {
    return table.values(column).subList(skipped, table.rows().size());
  }

  /**
   * How often each value stands in a column, up to the row at which they are too many for statuses.
   */
  Map<String, Integer> counts(int column) {
    Map<String, Integer> counts = new HashMap<>();
    List<String> values = values(column);
    for (int row = 0; row < values.size() && counts.size() < MOST_VALUES; row++) {
      counts.merge(values.get(row), 1, Integer::sum);
    }
    return counts;
  }

  Set<String> kinds(int column) {
    return counts(column).keySet();
  }

  List<String> keys() {
    return header.cells().stream().map(Words::key).toList();
  }

  /** Whether a column only tells people apart. */
  boolean identifies(int column) {
    return column == sample
        || column == family
        || header.cell(column).isEmpty()
        || SAMPLE.contains(Words.key(header.cell(column)));
  }

  /** The column that the user named. */
  int column(String name, String purpose) {
    int column = header.cells().indexOf(name);
    if (column < 0 || column != header.cells().lastIndexOf(name)) {
      column = TextTable.column(header, List.of(Words.key(name)));
    }
    if (column < 0) {
      throw header.error(
          "there is no column "
              + Words.quote(name)
              + " "
              + purpose
              + "; the columns are "
              + Words.list(header.cells()));
    }
    return column;
  }

  /** A title such as "Sample sheet" can look like a header, so a likelier header is tried first. */
  private static Optional<SheetLayout> withHeader(
      String path, String text, Grouping grouping, List<Warning> warnings) {
    String given = grouping.columns().sample();
    List<String> names = given.isEmpty() ? SAMPLE : List.of(Words.key(given));
    List<String> traits =
        Stream.concat(
                Stream.of(grouping.column(), grouping.columns().status())
                    .filter(name -> !name.isEmpty())
                    .map(Words::key),
                StatusNames.USUAL.stream())
            .toList();
    Predicate<List<String>> hasSample = keys -> TextTable.indexOf(keys, names) >= 0;
    Predicate<List<String>> hasTrait = keys -> TextTable.indexOf(keys, traits) >= 0;
    return TextTable.find(path, text, hasSample.and(hasTrait), table -> fits(table, 0.5))
        .or(
            () ->
                TextTable.find(
                    path, text, hasSample, table -> fits(table, 0.9) && namesPeople(table, names)))
        .or(
            () ->
                TextTable.find(
                    path,
                    text,
                    keys -> given.isEmpty() && (hasTrait.test(keys) || keys.get(0).isEmpty()),
                    SheetLayout::isNamedByRow))
        .map(table -> of(table, names, given.isEmpty() ? warnings : new ArrayList<>()));
  }

  private static boolean fits(TextTable table, double share) {
    int width = table.header().cells().size() + (table.hasRowNames() ? 1 : 0);
    return table.head().stream()
            .limit(2)
            .flatMap(row -> row.cells().stream())
            .map(Words::key)
            .noneMatch(SAMPLE.subList(0, UNMISTAKABLE)::contains)
        && table.head().stream()
                .filter(row -> row.cells().size() > width || (width > 1 && row.cells().size() == 1))
                .count()
            <= (1 - share) * table.head().size() + 1;
  }

  /** A row of a population map can look like a header, if its population is called S or IND. */
  private static boolean namesPeople(TextTable table, List<String> names) {
    int column = table.column(names);
    String name = table.header().cell(column);
    return column == 0
        || SAMPLE.subList(0, UNMISTAKABLE).contains(Words.key(name))
        || (2 * distinct(table, column) > table.head().size()
            && table.head().stream().noneMatch(row -> row.cell(column).equals(name)));
  }

  /** Whether the row names of R or pandas are all that names the people. */
  private static boolean isNamedByRow(TextTable table) {
    return table.hasRowNames()
        || (table.header().cell(0).isEmpty()
            && !table.head().isEmpty()
            && fits(table, 0.9)
            && table.head().stream().noneMatch(row -> row.cell(0).isEmpty()));
  }

  private static long distinct(TextTable table, int column) {
    return table.head().stream().map(row -> row.cell(column)).distinct().count();
  }

  private static SheetLayout of(TextTable table, List<String> names, List<Warning> warnings) {
    Row header = table.header();
    int named = TextTable.column(header, names);
    // A last column without a name makes the header short too, but leaves the names in place.
    if (table.hasRowNames()
        && (named < 0
            || (table.head().stream().allMatch(row -> row.isNumber(0))
                ? 2 * distinct(table, named + 1) > table.head().size()
                : distinct(table, named + 1) >= distinct(table, named)))) {
      header = table.aligned().header();
    }
    int sample = Math.max(0, TextTable.column(header, names));
    int family = TextTable.column(header, FAMILY);
    List<Row> rows = table.head();
    boolean oxford =
        !rows.isEmpty()
            && List.of("id", "id1").contains(Words.key(header.cell(0)))
            && rows.get(0).cell(0).equals("0")
            && OXFORD_TYPES.containsAll(rows.get(0).cells())
            && (family == 0 || rows.get(0).cells().stream().anyMatch(type -> !type.equals("0")));
    SheetLayout layout =
        new SheetLayout(
            table,
            oxford ? 1 : 0,
            header,
            sample,
            family == sample ? -1 : family,
            oxford ? rows.get(0).cells() : List.of());
    layout.mentionOtherNames(warnings);
    return layout;
  }

  private void mentionOtherNames(List<Warning> warnings) {
    List<String> others =
        IntStream.range(0, header.cells().size())
            .filter(column -> column != family && SAMPLE.contains(Words.key(header.cell(column))))
            .filter(column -> !values(column).equals(values(sample)))
            .mapToObj(header::cell)
            .toList();
    if (!others.isEmpty()) {
      warnings.add(
          choice(
              header.path(),
              "the samples' names were taken from the column "
                  + Words.quote(header.cell(sample))
                  + ", not "
                  + Words.list(others)
                  + ". Choose with --sample-column (pilot.sample_column in a study)."));
    }
  }

  /** A fam file has six columns too, but its third and fourth are parents: 0, or someone's name. */
  private static boolean hasSeveralTraits(List<Row> rows, int width) {
    Set<String> people = rows.stream().map(row -> row.cell(1)).collect(Collectors.toSet());
    List<String> parents =
        rows.stream().flatMap(row -> Stream.of(row.cell(2), row.cell(3))).toList();
    return Statuses.areStatuses(parents)
        && (width != 6
            || parents.stream()
                .anyMatch(
                    parent ->
                        !parent.equals("0")
                            && Statuses.isStatus(parent)
                            && !people.contains(parent)));
  }

  /**
   * A list of names, names with statuses or populations, or PLINK's keep, phenotype or fam file.
   */
  private static SheetLayout headerless(String path, String text, Grouping grouping) {
    TextTable table = TextTable.headerless(path, text);
    List<Row> rows = table.head();
    Row none = table.header();
    Row first = rows.isEmpty() ? none : rows.get(0);
    SheetLayout named = new SheetLayout(table, Math.min(1, rows.size()), first, 0, -1, List.of());
    if (!grouping.columns().sample().isEmpty()) {
      named.column(grouping.columns().sample(), "of sample names");
    }
    int width = first.cells().size();
    String last = first.cell(width - 1);
    boolean measured =
        grouping.ignoresStatus()
            && (width > 2 ? first.isNumber(width - 1) : last.matches("-\\d+|-?\\d*[.,]\\d+"));
    boolean endsInStatus = measured || Statuses.isStatus(last) || Statuses.isUnknown(last);
    boolean byName = !grouping.column().isEmpty() || !grouping.columns().status().isEmpty();
    boolean narrow = rows.stream().allMatch(row -> row.cells().size() <= width);
    // Two columns under names of their own: the first row alone has no status.
    if (width == 2
        && narrow
        && (byName || (!endsInStatus && Statuses.areStatuses(named.kinds(1))))) {
      return named;
    }
    if (!byName && width > 3 && endsInStatus && hasSeveralTraits(rows, width)) {
      throw first.error(
          "this looks like a PLINK phenotype file with several traits; give it the header FID IID"
              + " and a name for each, and choose one with --status-column (pilot.status_column in"
              + " a study)");
    }
    if (byName
        || !(width <= 2 ? narrow || endsInStatus : (width == 3 || width == 6) && endsInStatus)) {
      throw first.error(
          "no header with a column of sample names was found; start the sheet with the columns"
              + " 'sample' and 'status', or name the column with --sample-column"
              + " (pilot.sample_column in a study)");
    }
    // No population map gives everyone a population of their own; a list of FID and IID does.
    boolean families =
        width > 2
            || (width == 2
                && !endsInStatus
                && (rows.size() > 2 || first.cell(0).equals(last))
                && rows.stream().map(row -> TextTable.label(row.cell(1))).distinct().count()
                    == rows.size());
    return new SheetLayout(table, 0, none, families ? 1 : 0, families ? 0 : -1, List.of());
  }
}
