package dev.rvplan.testing;

import static java.util.Objects.requireNonNull;

import dev.rvplan.io.Resources;
import dev.rvplan.model.BetaProcess;
import dev.rvplan.model.CohortModel;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Rows of the reference tables, which were computed independently of this code. */
public record Reference(Map<String, String> cells) {
  public static Stream<Reference> rows(String table) {
    return parse(Resources.text("/reference/" + table + ".tsv")).stream();
  }

  /** Any tab-separated text with a header. */
  public static List<Reference> parse(String text) {
    List<String[]> lines = text.lines().map(line -> line.split("\t")).toList();
    return lines.stream()
        .skip(1)
        .map(
            line -> {
              Map<String, String> cells = new LinkedHashMap<>();
              IntStream.range(0, line.length).forEach(i -> cells.put(lines.get(0)[i], line[i]));
              return new Reference(cells);
            })
        .toList();
  }

  public String text(String column) {
    return requireNonNull(cells.get(column), column);
  }

  public double number(String column) {
    return Double.parseDouble(text(column));
  }

  public int whole(String column) {
    return (int) number(column);
  }

  public BetaProcess process(String suffix) {
    return new BetaProcess(
        number("mass" + suffix), number("concentration" + suffix), number("discount" + suffix));
  }

  public CohortModel independent() {
    return CohortModel.independent(process("_cases"), process("_controls"));
  }

  public CohortModel hierarchical() {
    return CohortModel.hierarchical(
        process(""),
        number("a_cases"),
        number("b_cases"),
        number("a_controls"),
        number("b_controls"));
  }
}
