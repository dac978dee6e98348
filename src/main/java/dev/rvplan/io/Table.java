package dev.rvplan.io;

import dev.rvplan.common.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A table that rvplan writes. Cells are numbers, text, or null for no value. */
public final class Table {
  private static final Pattern FORMULA = Pattern.compile("^\\s*[=+\\-@#].*");

  private final List<String> columns;
  private final List<List<@Nullable Object>> rows = new ArrayList<>();

  public Table(List<String> columns) {
    this.columns = List.copyOf(columns);
  }

  public Table(String... columns) {
    this(List.of(columns));
  }

  public void add(@Nullable Object... cells) {
    addRow(Arrays.asList(cells));
  }

  public void addRow(List<@Nullable Object> cells) {
    if (cells.size() != columns.size()) {
      throw new IllegalArgumentException(cells.size() + " cells for the columns " + columns);
    }
    rows.add(cells);
  }

  public List<String> columns() {
    return columns;
  }

  public List<List<@Nullable Object>> rows() {
    return Collections.unmodifiableList(rows);
  }

  /** Tab-separated text, in which no cell can act as a spreadsheet formula or break its row. */
  public String toTsv() {
    StringBuilder out = new StringBuilder();
    out.append(columns.stream().map(Table::escape).collect(Collectors.joining("\t"))).append('\n');
    for (List<@Nullable Object> row : rows) {
      StringJoiner line = new StringJoiner("\t", "", "\n");
      for (Object cell : row) {
        line.add(cell instanceof String text ? escape(text) : plain(cell));
      }
      out.append(line);
    }
    return out.toString();
  }

  /** A cell as text, with {@code NA} for no value. */
  public static String plain(@Nullable Object cell) {
    if (cell instanceof Double number) {
      return Double.isFinite(number) ? Words.exact(number) : "NA";
    }
    return cell == null ? "NA" : cell.toString();
  }

  /** Undoes the guard that {@link #toTsv} puts before text that looks like a formula. */
  public static String unguard(String text) {
    return text.startsWith("'") && FORMULA.matcher(text.substring(1)).matches()
        ? text.substring(1)
        : text;
  }

  private static String escape(String text) {
    String safe = Words.printable(text);
    if (FORMULA.matcher(safe).matches()) {
      safe = "'" + safe;
    }
    return safe.contains("\"") ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
  }
}
