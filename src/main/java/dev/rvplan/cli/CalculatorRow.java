package dev.rvplan.cli;

import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.io.Table;
import java.util.Optional;

/** One combination of the options of {@code rvplan power}. */
interface CalculatorRow {
  /** Adds the row to a table, solved if need be, and returns what the reader should know of it. */
  Optional<Warning> addTo(Table table);

  static Double rounded(double value, int digits) {
    return Double.valueOf(Words.significant(value, digits));
  }

  static Warning unreachable(String unknown, double target) {
    return new Warning(
        "target-unreachable",
        "No "
            + unknown
            + " gives a power of "
            + Words.percent(target)
            + ". Allow more people, a larger effect or a looser level.");
  }
}
