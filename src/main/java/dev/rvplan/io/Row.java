package dev.rvplan.io;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** One line of a table, with its cells trimmed and empty cells at the end dropped. */
public record Row(String path, int line, char separator, List<String> cells) {
  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern GROUPED =
      Pattern.compile("[1-9]\\d{0,2}([,' \\u202F\\u2019]\\d{3})+(\\.\\d+)?");
  private static final Pattern DECIMAL_COMMA = Pattern.compile("[-+]?\\d+,\\d+([eE][-+]?\\d+)?");
  private static final Pattern POINTED = Pattern.compile("[1-9]\\d{0,2}(\\.\\d{3})+");
  private static final Pattern EITHER = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");

  public Row {
    List<String> trimmed = new ArrayList<>(cells.size());
    for (String cell : cells) {
      trimmed.add(trimmed(cell));
    }
    while (!trimmed.isEmpty() && trimmed.get(trimmed.size() - 1).isEmpty()) {
      trimmed.remove(trimmed.size() - 1);
    }
    cells = List.copyOf(trimmed);
  }

  /** A cell without the spaces and quotes around it. */
  public static String trimmed(String cell) {
    String text = cell.replace('\u00A0', ' ').replace("\u200B", "").strip();
    boolean quoted = text.length() > 1 && text.startsWith("\"") && text.endsWith("\"");
    return quoted ? text.substring(1, text.length() - 1).strip() : text;
  }

  /** The cell's text; empty past the end of the row. */
  public String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }

  public boolean isNumber(int column) {
    String text = cell(column);
    return PLAIN.matcher(text).matches()
        || GROUPED.matcher(text).matches()
        || DECIMAL_COMMA.matcher(text).matches();
  }

  /** A number that is not negative, with or without separated thousands or a decimal comma. */
  public double amount(int column, String what) {
    String text = cell(column);
    if (!isNumber(column)) {
      throw error(
          what
              + " is "
              + (text.isEmpty() ? "missing" : Words.quote(text))
              + "; write a plain number");
    }
    // Semicolons mark a locale in which the point and the comma may have swapped roles.
    if (separator == ';' && EITHER.matcher(text).matches()) {
      throw error(
          what
              + " is "
              + Words.quote(text)
              + ", which could be thousands or decimals; write it without a separator of"
              + " thousands");
    }
    double value =
        Double.parseDouble(
            GROUPED.matcher(text).matches()
                ? text.replaceAll("[^\\d.]", "")
                : text.replace(',', '.'));
    if (value < 0 || value > 1e15) {
      throw error(what + " is " + Words.quote(text) + "; it must be from 0 to 1e15");
    }
    return value;
  }

  /** A number that is seldom whole, so that its only point or comma marks decimals. */
  public double decimal(int column, String what) {
    String text = cell(column);
    return new Row(path, line, ' ', List.of(text.contains(".") ? text : text.replace(',', '.')))
        .amount(0, what);
  }

  /** The same with either sign. */
  public double signed(int column, String what) {
    String text = cell(column).replace('\u2212', '-');
    boolean negative = text.startsWith("-");
    return (negative ? -1 : 1)
        * new Row(path, line, ' ', List.of(negative ? text.substring(1) : text)).decimal(0, what);
  }

  /** A number from 0 to 1, or a percentage with its sign. */
  public double share(int column, String what) {
    String text = cell(column);
    double value =
        new Row(path, line, ' ', List.of(text.replace("%", "").replace(',', '.'))).amount(0, what)
            / (text.endsWith("%") ? 100 : 1);
    if (value > 1) {
      throw error(
          what
              + " is "
              + Words.quote(text)
              + "; write a number from 0 to 1, or a percentage with its % sign");
    }
    return value;
  }

  /** Whether a count such as 20.000 is written as much of Europe writes twenty thousand. */
  public static boolean mayHaveThousands(String text) {
    return text.length() > 4 && POINTED.matcher(text).matches();
  }

  /** A whole number in a range. */
  public int whole(int column, String what, int least, int most) {
    if (mayHaveThousands(cell(column))) {
      throw error(
          what
              + " is "
              + Words.quote(cell(column))
              + ", which could be thousands or decimals; write a whole number without a point");
    }
    double value = amount(column, what);
    if (value != Math.rint(value) || value < least || value > most) {
      throw error(
          what
              + " is "
              + Words.quote(cell(column))
              + "; it must be a whole number from "
              + least
              + " to "
              + Words.count(most));
    }
    return (int) value;
  }

  public BadInputException error(String problem) {
    return BadInputException.at(path + ", line " + line, problem);
  }
}
