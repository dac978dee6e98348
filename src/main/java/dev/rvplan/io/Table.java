package dev.rvplan.io;

import dev.rvplan.common.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A table that rvplan writes. Cells are numbers, text, or null for no value. */
public final class Table {
  private static final Pattern FORMULA = Pattern.compile("^\\s*[=+\\-@#].*");

  /** Hands each of a table's rows over, as often as it is asked to. */
  public interface Rows {
    void forEach(Consumer<List<@Nullable Object>> row);
  }

  private final List<String> columns;
  private final List<List<@Nullable Object>> added = new ArrayList<>();
  private final Rows computed;

  /** A table whose rows are made when they are needed, since an exome's would fill the heap. */
  public Table(List<String> columns, Rows computed) {
    this.columns = List.copyOf(columns);
    this.computed = computed;
  }

  public Table(List<String> columns) {
    this(columns, row -> {});
  }

  public Table(String... columns) {
    this(List.of(columns));
  }

  public static List<@Nullable Object> row(@Nullable Object... cells) {
    return Arrays.asList(cells);
  }

  public void add(@Nullable Object... cells) {
    addRow(row(cells));
  }

  public void addRow(List<@Nullable Object> cells) {
    added.add(checked(cells));
  }

  private List<@Nullable Object> checked(List<@Nullable Object> cells) {
    if (cells.size() != columns.size()) {
      throw new IllegalArgumentException(cells.size() + " cells for the columns " + columns);
    }
    return cells;
  }

  public List<String> columns() {
    return columns;
  }

  public void forEachRow(Consumer<List<@Nullable Object>> row) {
    computed.forEach(cells -> row.accept(checked(cells)));
    added.forEach(row);
  }

  public int size() {
    int[] size = {0};
    forEachRow(row -> size[0]++);
    return size[0];
  }

  /** Tab-separated text, in which no cell can act as a spreadsheet formula or break its row. */
  public String toTsv() {
    StringBuilder out = new StringBuilder();
    out.append(columns.stream().map(Table::escape).collect(Collectors.joining("\t"))).append('\n');
    forEachRow(
        row -> {
          for (Object cell : row) {
            out.append(cell instanceof String text ? escape(text) : plain(cell)).append('\t');
          }
          out.setCharAt(out.length() - 1, '\n');
        });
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
    if (!safe.isEmpty() && !Character.isLetter(safe.charAt(0)) && FORMULA.matcher(safe).matches()) {
      safe = "'" + safe;
    }
    return safe.contains("\"") ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
  }
}
