package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.HeapLimit;
import dev.rvplan.common.Words;
import dev.rvplan.io.Row;
import dev.rvplan.pilot.Spectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** dadi's text format: a line of array sizes, a line of counts, and perhaps a line of mask bits. */
final class DadiFile {
  private static final Pattern SHAPE =
      Pattern.compile(
          "\\s*((?:\\d{1,8}\\s+){0,7}\\d{1,8})\\s*(folded|unfolded)?(.*)",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern NAME = Pattern.compile("\"([^\"]*)\"");

  private static final int MOST_LINES = 10_000;
  private static final int LONGEST_LINE = 4_000_000;

  private DadiFile() {}

  /** Each population's marginal spectrum; empty if the text is not of this format. */
  static Optional<List<Spectrum>> parse(String path, String text) {
    List<String> lines = text.lines().limit(MOST_LINES).toList();
    if (lines.stream().anyMatch(line -> line.length() > HeapLimit.of(LONGEST_LINE))) {
      throw BadInputException.at(path, "a line " + HeapLimit.passed(LONGEST_LINE, "characters"));
    }
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < lines.size() && rows.size() < 3; i++) {
      if (!lines.get(i).isBlank() && !lines.get(i).startsWith("#")) {
        rows.add(new Row(path, i + 1, ' ', List.of(lines.get(i).strip().split("\\s+", -1))));
      }
    }
    Matcher shape = SHAPE.matcher(rows.isEmpty() ? "" : lines.get(rows.get(0).line() - 1));
    if (!shape.matches()
        || (shape.group(2) == null && (rows.size() < 2 || rows.get(1).cells().size() < 3))) {
      return Optional.empty();
    }
    int[] sizes =
        Arrays.stream(shape.group(1).split("\\s+", -1)).mapToInt(Integer::parseInt).toArray();
    double cells = Arrays.stream(sizes).asDoubleStream().reduce(1, (a, b) -> a * b);
    if (rows.size() < 2
        || Arrays.stream(sizes).anyMatch(size -> size < 2)
        || rows.stream().skip(1).anyMatch(row -> row.cells().size() != cells)) {
      if (shape.group(2) == null) {
        return Optional.empty();
      }
      throw rows.get(0)
          .error(
              "this shape needs "
                  + Words.count(cells)
                  + " counts on the next line, and as many mask bits; the file is cut short or"
                  + " damaged");
    }
    boolean folded = "folded".equalsIgnoreCase(shape.group(2));
    if (folded && sizes.length > 1) {
      throw rows.get(0)
          .error(
              "a folded joint spectrum has no spectrum for each population; marginalize it in dadi"
                  + " first");
    }
    List<String> names = NAME.matcher(shape.group(3)).results().map(name -> name.group(1)).toList();
    List<Spectrum> spectra = new ArrayList<>();
    for (int axis = 0; axis < sizes.length; axis++) {
      String name =
          names.size() == sizes.length
              ? names.get(axis)
              : sizes.length == 1 ? SpectrumFile.ALL : "pop" + (axis + 1);
      spectra.add(marginal(name, sizes, axis, rows, folded));
    }
    return Optional.of(spectra);
  }

  private static Spectrum marginal(
      String name, int[] sizes, int axis, List<Row> rows, boolean folded) {
    int stride = Arrays.stream(sizes, axis + 1, sizes.length).reduce(1, (a, b) -> a * b);
    int draws = sizes[axis] - 1;
    int known = folded ? draws / 2 : draws;
    double[] ktons = new double[draws + 1];
    for (int cell = 0; cell < rows.get(1).cells().size(); cell++) {
      int k = cell / stride % sizes[axis];
      if (rows.size() < 3 || rows.get(2).whole(cell, "a mask bit", 0, 1) == 0) {
        ktons[k] += k == 0 ? 0 : rows.get(1).amount(cell, "count " + cell);
      } else if (k > 0 && k < draws) {
        known = Math.min(known, k - 1);
      }
    }
    if (known == 0) {
      throw rows.get(rows.size() - 1)
          .error(
              "the singletons are masked, and every forecast rests on them; use a spectrum that has"
                  + " them");
    }
    return Spectrum.from(name, ktons, known);
  }
}
