package dev.rvplan.io;

import dev.rvplan.common.Computed;
import dev.rvplan.common.Words;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A table with a header, separated by tabs, commas, semicolons, bars or spaces. Lines above the
 * header, empty rows and repeats of the header are passed over.
 */
public final class TextTable {
  private static final int HEADER_WITHIN = 200;
  private static final List<Character> SEPARATORS = List.of('\t', ',', ';', '|', ' ');
  private static final Pattern ERROR =
      Pattern.compile("#(\\p{Lu}/\\p{Lu}|NV|[¡¿]?[\\p{Lu}/0]+[!?])");
  private static final int HEAD_ROWS = 20_000;
  private static final Pattern TOTAL = Pattern.compile("(?i)((grand )?total|sum):?");
  private final String path;
  private final Row header;
  private final RowIndex rows;

  /** Drops a spreadsheet's sum: a last row called Total, when no other is. */
  private TextTable(String path, Row header, RowIndex rows) {
    this.path = path;
    this.header = header;
    this.rows = rows;
    List<String> first = values(0);
    int last = first.size() - 1;
    if (last > 0
        && TOTAL.matcher(first.get(last)).matches()
        && first.subList(0, last).stream().noneMatch(TOTAL.asMatchPredicate())) {
      rows.removeLast();
    }
  }

  /** The first table whose column keys pass one test, and which as a whole passes the other. */
  public static Optional<TextTable> find(
      String path, String text, Predicate<List<String>> isHeader, Predicate<TextTable> fits) {
    int start = 0;
    for (int line = 1; line <= HEADER_WITHIN && start < text.length(); line++) {
      int end = text.indexOf('\n', start) < 0 ? text.length() : text.indexOf('\n', start);
      for (char separator : SEPARATORS) {
        List<Row> first =
            end - start > 1 << 20
                ? List.of()
                : split(path, text.substring(start, end), line, separator);
        if (!first.isEmpty() && isHeader.test(keys(first.get(0)))) {
          Row header = first.get(0);
          String corner = Words.key(header.cell(0));
          TextTable table =
              new TextTable(
                  path,
                  header,
                  new RowIndex(
                      path,
                      text,
                      end,
                      line,
                      separator,
                      (cell, row) ->
                          (cell.startsWith("#") && isComment(row.get()))
                              || (Words.key(cell).equals(corner)
                                  && keys(row.get()).equals(keys(header)))));
          if (fits.test(table)) {
            return Optional.of(table);
          }
        }
      }
      start = end + 1;
    }
    return Optional.empty();
  }

  /**
   * Hands over the header and then each row of a table too large to hold. No cell may span lines.
   */
  public static void stream(String path, Predicate<List<String>> isHeader, Consumer<Row> sink) {
    List<Row> header = new ArrayList<>(1);
    List<Row> total = new ArrayList<>(1);
    TextFile.forEachLine(
        path,
        (text, line) -> {
          if (header.isEmpty()) {
            SEPARATORS.stream()
                .filter(separator -> line <= HEADER_WITHIN)
                .flatMap(separator -> split(path, text, line, separator).stream())
                .filter(
                    row ->
                        row.cells().size() > 1
                            && isHeader.test(keys(row))
                            && !row.cell(0).equals("#"))
                .findFirst()
                .ifPresent(header::add);
            header.forEach(sink);
            return;
          }
          Row first = header.get(0);
          for (Row row : splitLine(path, text, line, first.separator())) {
            if (!isComment(row)
                && !(row.cell(0).equals(first.cell(0)) && keys(row).equals(keys(first)))) {
              // Only the last row can be a spreadsheet's sum.
              total.forEach(sink);
              total.clear();
              if (isTotal(row)) {
                total.add(row);
              } else {
                sink.accept(row);
              }
            }
          }
        });
  }

  /**
   * Whether a cell holds what a spreadsheet writes for a value that it could not work out, such as
   * #N/A or #DIV/0!.
   */
  public static boolean isError(String cell) {
    return cell.startsWith("#") && ERROR.matcher(cell).matches();
  }

  /**
   * Whether a row is a comment. One that starts with a spreadsheet's error holds data, and is
   * refused.
   */
  public static boolean isComment(Row row) {
    if (isError(row.cell(0))) {
      throw row.error(
          "the row starts with "
              + Words.quote(row.cell(0))
              + ", a spreadsheet's error; put the value back, or remove the row");
    }
    return row.cell(0).startsWith("#");
  }

  private static List<Row> splitLine(String path, String text, int line, char separator) {
    if (separator != '\t' || text.indexOf('"') >= 0) {
      return split(path, text, line, separator);
    }
    Row row = new Row(path, line, separator, Arrays.asList(text.split("\t", -1)));
    return row.cells().isEmpty() ? List.of() : List.of(row);
  }

  /** A table whose header has no cells, under the separator that most of its lines hold. */
  public static TextTable headerless(String path, String text) {
    List<String> sample =
        text.lines()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .limit(HEADER_WITHIN)
            .toList();
    char chosen = ' ';
    for (char separator : "|,;\t".toCharArray()) {
      if (2 * sample.stream().filter(line -> line.indexOf(separator) >= 0).count()
          > sample.size()) {
        chosen = separator;
      }
    }
    return new TextTable(
        path,
        new Row(path, 1, ' ', List.of()),
        new RowIndex(
            path, text, 0, 1, chosen, (cell, row) -> cell.startsWith("#") && isComment(row.get())));
  }

  public static boolean isTotal(Row row) {
    return TOTAL.matcher(row.cell(0)).matches();
  }

  /** What typings of one label have in common: neither case, width nor a closing stop matters. */
  public static String label(String value) {
    String plain = Normalizer.normalize(value, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    return plain.endsWith(".") ? plain.substring(0, plain.length() - 1) : plain;
  }

  /** The position of the first of the names that is among the keys, or −1. */
  public static int indexOf(List<String> keys, List<String> names) {
    return names.stream()
        .mapToInt(keys::indexOf)
        .filter(index -> index >= 0)
        .findFirst()
        .orElse(-1);
  }

  /** The column that goes by one of the names, which are in order of preference, or −1. */
  public int column(List<String> names) {
    return column(header, names);
  }

  /** The same in any header. */
  public static int column(Row header, List<String> names) {
    List<String> keys = keys(header);
    int index = indexOf(keys, names);
    if (index >= 0 && keys.lastIndexOf(keys.get(index)) != index) {
      throw header.error(
          "two columns are named " + Words.quote(header.cell(index)) + "; remove or rename one");
    }
    return index;
  }

  public String path() {
    return path;
  }

  public Row header() {
    return header;
  }

  public List<Row> rows() {
    return new Computed<>(rows.size(), rows::row);
  }

  /** R's {@code write.table} gives the row names, which differ, no cell in the header. */
  public boolean hasRowNames() {
    int width = header.cells().size() + 1;
    return head().stream().allMatch(row -> row.cells().size() <= width)
        && 2 * head().stream().filter(row -> row.cells().size() == width).count() > head().size()
        && head().stream().map(row -> row.cell(0)).distinct().count() == head().size();
  }

  /** The table with an empty heading over any such names. */
  public TextTable aligned() {
    return !hasRowNames()
        ? this
        : new TextTable(
            path,
            new Row(
                path,
                header.line(),
                header.separator(),
                Stream.concat(Stream.of(""), header.cells().stream()).toList()),
            rows);
  }

  /**
   * The same, if those names stand in quotes. Otherwise the last column may be the one without a
   * heading.
   */
  public TextTable withoutRowNumbers() {
    return rows.size() > 0 && rows.startsQuoted(0) ? aligned() : this;
  }

  /** The first rows, which are enough to tell what kind of table it is. */
  public List<Row> head() {
    return rows().subList(0, Math.min(rows.size(), HEAD_ROWS));
  }

  /** One column's cells; empty ones for the column −1. */
  public List<String> values(int column) {
    return new Computed<>(rows.size(), row -> rows.cell(row, column));
  }

  private static List<String> keys(Row row) {
    return row.cells().stream().map(Words::key).toList();
  }

  private static List<Row> split(String path, String text, int line, char separator) {
    return RowIndex.split(path, text, line, separator)
        .filter(row -> !row.cells().isEmpty())
        .stream()
        .toList();
  }
}
