package dev.rvplan.cli;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Picks one value from each list in turn, as the digits of a row's number. */
final class Odometer {
  private static final int MOST_ROWS = 10_000;

  private final int row;
  private int span;

  private Odometer(int row, int rows) {
    this.row = row;
    span = rows;
  }

  /** One for every combination of some lists, which must then be asked for in any one order. */
  static Stream<Odometer> over(List<List<?>> options) {
    double count =
        options.stream()
            .mapToDouble(values -> Math.max(1, values.size()))
            .reduce(1, (a, b) -> a * b);
    if (count > MOST_ROWS) {
      throw new BadInputException(
          "the lists make "
              + Words.count(count)
              + " combinations, past the limit of "
              + Words.count(MOST_ROWS)
              + "; shorten them");
    }
    return IntStream.range(0, (int) count).mapToObj(index -> new Odometer(index, (int) count));
  }

  <T> Optional<T> next(List<T> values) {
    span /= Math.max(1, values.size());
    return values.isEmpty()
        ? Optional.empty()
        : Optional.of(values.get(row / span % values.size()));
  }
}
