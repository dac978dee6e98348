package dev.rvplan.measure;

import dev.rvplan.common.Words;
import dev.rvplan.numerics.Special;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Prints Markdown tables, and remembers whether every target was met. */
final class Findings {
  private boolean allMet = true;

  void table(String... columns) {
    System.out.println();
    row((Object[]) columns);
    System.out.println("|---".repeat(columns.length) + "|");
  }

  void row(Object... cells) {
    System.out.println(
        Arrays.stream(cells)
            .map(
                cell ->
                    cell instanceof Double number ? Words.significant(number, 3) : cell.toString())
            .collect(Collectors.joining(" | ", "| ", " |")));
  }

  void target(String claim, double measured, boolean met) {
    System.out.println(
        (met ? "met: " : "MISSED: ") + claim + " (" + Words.significant(measured, 3) + ")");
    allMet &= met;
  }

  boolean allMet() {
    return allMet;
  }

  static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  static double median(DoubleStream values) {
    return Special.quantiles(values.toArray(), 0.5)[0];
  }
}
