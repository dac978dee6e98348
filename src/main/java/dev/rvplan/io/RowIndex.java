package dev.rvplan.io;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Where the rows of a table's text begin. Cells are cut out when they are asked for, since a
 * biobank's would not fit the heap.
 */
final class RowIndex {
  private static final int MOST_ROWS = 10_000_000;
  private static final Pattern SPACED = Pattern.compile("\"([^\"]*)\"|([^\\s\\u00A0]+)");

  private final String path;
  private final String text;
  private final char separator;
  private final IntArrayList starts = new IntArrayList();
  private final IntArrayList lines = new IntArrayList();

  /** The rows whose quotes hide a separator, a line feed or a quote. */
  private final BitSet intricate = new BitSet();

  private boolean lastWasIntricate;

  /**
   * Finds the rows from a place on. Those that are empty, or whose first cell and whole are both
   * unwanted, are left out.
   */
  RowIndex(
      String path,
      String text,
      int from,
      int firstLine,
      char separator,
      BiPredicate<String, Supplier<Row>> unwanted) {
    this.path = path;
    this.text = text;
    this.separator = separator;
    int line = firstLine;
    for (int start = from; start < text.length(); ) {
      int end = end(start, line);
      int row = size();
      starts.add(start);
      lines.add(line);
      intricate.set(row, lastWasIntricate);
      for (int at = start; lastWasIntricate && at < end; at++) {
        line += text.charAt(at) == '\n' ? 1 : 0;
      }
      String first = cell(row, 0);
      if ((first.isEmpty() && row(row).cells().isEmpty()) || unwanted.test(first, () -> row(row))) {
        removeLast();
      } else if (size() > MOST_ROWS) {
        throw BadInputException.at(
            path,
            "it has more than the limit of "
                + Words.count(MOST_ROWS)
                + " rows; check that it is the file you meant");
      }
      line++;
      start = end + 1;
    }
    starts.trim();
    lines.trim();
  }

  int size() {
    return starts.size();
  }

  boolean startsQuoted(int row) {
    return text.startsWith("\"", first(starts.getInt(row)));
  }

  void removeLast() {
    starts.popInt();
    lines.popInt();
  }

  private int lineEnd(int from) {
    int end = text.indexOf('\n', from);
    return end < 0 ? text.length() : end;
  }

  /** The end of the row that starts here, past any line feeds in quotes. */
  private int end(int start, int line) {
    lastWasIntricate = false;
    boolean opening = true;
    int at = start;
    for (; at < text.length() && text.charAt(at) != '\n'; at++) {
      char letter = text.charAt(at);
      if (letter == '"' && opening && separator != ' ') {
        at = closing(at, line);
      } else {
        lastWasIntricate |= letter == '"';
      }
      opening = letter == separator || (opening && letter <= ' ');
    }
    return at;
  }

  private int closing(int quote, int line) {
    for (int at = quote + 1; at < text.length(); at++) {
      char letter = text.charAt(at);
      boolean doubled = letter == '"' && text.startsWith("\"", at + 1);
      if (letter == '"' && !doubled) {
        lastWasIntricate |=
            at + 1 < text.length()
                && text.charAt(at + 1) != separator
                && text.charAt(at + 1) != '\n';
        return at;
      }
      lastWasIntricate |= doubled || letter == separator || letter == '\n';
      at += doubled ? 1 : 0;
    }
    throw unsplittable(path, line);
  }

  private static BadInputException unsplittable(String path, int line) {
    return BadInputException.at(
        path + ", line " + line, "the row cannot be split into cells; check its quotation marks");
  }

  synchronized Row row(int row) {
    int start = starts.getInt(row);
    int line = lines.getInt(row);
    if (intricate.get(row)) {
      return split(path, text.substring(start, end(start, line)), line, separator)
          .orElseThrow(() -> unsplittable(path, line));
    }
    List<String> cells = new ArrayList<>();
    for (int at = first(start), end = lineEnd(start); at < end; at = next(at)) {
      cells.add(text.substring(at, cellEnd(at)));
    }
    return new Row(path, line, separator, cells);
  }

  String cell(int row, int column) {
    if (column < 0 || intricate.get(row)) {
      return column < 0 ? "" : row(row).cell(column);
    }
    int at = first(starts.getInt(row));
    for (int passed = 0; passed < column; passed++) {
      at = next(at);
    }
    return Row.trimmed(text.substring(at, cellEnd(at)));
  }

  private boolean separates(int at) {
    char letter = text.charAt(at);
    return letter == separator
        || (separator == ' ' && letter != '\n' && (letter < ' ' || letter == '\u00A0'));
  }

  private int first(int from) {
    int at = from;
    while (separator == ' ' && at < text.length() && separates(at)) {
      at++;
    }
    return at;
  }

  private int cellEnd(int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) != '\n' && !separates(at)) {
      at++;
    }
    return at;
  }

  /** The start of the next cell, or the end of the line. */
  private int next(int from) {
    int end = cellEnd(from);
    return end < text.length() && text.charAt(end) != '\n' ? first(end + 1) : end;
  }

  /** One row with any quotes in it; nothing if those make no sense. */
  static Optional<Row> split(String path, String text, int line, char separator) {
    if (separator == ' ') {
      return Optional.of(
          new Row(
              path,
              line,
              separator,
              SPACED
                  .matcher(text)
                  .results()
                  .map(cell -> cell.group(cell.group(1) == null ? 2 : 1))
                  .toList()));
    }
    try (CsvReader<CsvRecord> reader =
        CsvReader.builder()
            .fieldSeparator(separator)
            .trimWhitespacesAroundQuotes(true)
            .allowUnclosedQuote(true)
            .ofCsvRecord(text)) {
      return Optional.of(
          new Row(
              path,
              line,
              separator,
              reader.stream().findFirst().map(CsvRecord::getFields).orElse(List.of())));
    } catch (IOException | CsvParseException e) {
      return Optional.empty();
    }
  }
}
