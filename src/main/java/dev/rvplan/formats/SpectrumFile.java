package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.HeapLimit;
import dev.rvplan.common.Words;
import dev.rvplan.io.Row;
import dev.rvplan.io.Table;
import dev.rvplan.io.TextFile;
import dev.rvplan.io.TextTable;
import dev.rvplan.pilot.Spectrum;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads spectra from rvplan's own table, a dadi {@code .fs} file or a bare histogram. */
public final class SpectrumFile {
  /** The name of the one cohort of a file that names none. */
  public static final String ALL = "all";

  private static final List<String> COHORT = List.of("cohort", "population", "pop", "group", "arm");
  private static final List<String> DRAWS = List.of("draws", "chromosomes", "an", "allelenumber");
  private static final List<String> COPIES = List.of("k", "copies", "ac", "allelecount", "mac");
  private static final List<String> VARIANTS =
      List.of("variants", "nvariants", "count", "counts", "sites", "nsites");
  private static final List<String> MOST_COPIES = List.of("maxk");

  /** The most values of k that have variants, in all of a file's cohorts. */
  private static final int MOST_COUNTS = 500_000;

  private SpectrumFile() {}

  /**
   * Reads a file.
   *
   * @param draws the chromosomes behind a file that does not say, or 0
   */
  public static List<Spectrum> read(String path, int draws) {
    String text = TextFile.read(path, TextFile.MOST_BYTES);
    Optional<TextTable> table =
        TextTable.find(
            path,
            text,
            keys -> TextTable.indexOf(keys, COPIES) >= 0 && TextTable.indexOf(keys, VARIANTS) >= 0,
            any -> true);
    if (table.isPresent()) {
      return fromTable(table.get().withoutRowNumbers(), draws);
    }
    return DadiFile.parse(path, text).orElseGet(() -> List.of(fromHistogram(path, text, draws)));
  }

  /** The table that the spectrum command prints. A fifth column marks spectra that stop early. */
  public static Table toTable(List<Spectrum> spectra) {
    boolean complete = spectra.stream().allMatch(Spectrum::complete);
    List<String> columns =
        List.of("cohort", "draws", "k", "variants", "max_k").subList(0, complete ? 4 : 5);
    Table table = new Table(columns);
    for (Spectrum spectrum : spectra) {
      // One row of zero keeps a cohort without variants in the table.
      Map<Integer, Double> rows = spectrum.ktons().isEmpty() ? Map.of(1, 0.0) : spectrum.ktons();
      rows.forEach(
          (k, variants) ->
              table.addRow(
                  Arrays.<@Nullable Object>asList(
                          spectrum.cohort(), spectrum.draws(), k, variants, spectrum.mostCopies())
                      .subList(0, columns.size())));
    }
    return table;
  }

  private static List<Spectrum> fromTable(TextTable table, int givenDraws) {
    int cohortColumn = table.column(COHORT);
    int drawsColumn = table.column(DRAWS);
    int copiesColumn = table.column(COPIES);
    int variantsColumn = table.column(VARIANTS);
    int mostColumn = table.column(MOST_COPIES);
    Map<String, Rows> cohorts = new LinkedHashMap<>();
    requireRoom(table, variantsColumn);
    for (Row row : table.rows()) {
      if (row.cells().size() > table.header().cells().size()) {
        throw row.error(
            "the row has more cells than the header; remove the extra ones, and any separators of"
                + " thousands");
      }
      int draws =
          drawsColumn < 0
              ? needDraws(table.path(), givenDraws)
              : row.whole(drawsColumn, "draws", 1, Spectrum.MOST_DRAWS);
      String name = cohortColumn < 0 ? ALL : Table.unguard(row.cell(cohortColumn));
      if (name.isEmpty()) {
        throw row.error("the cohort is missing; name it on every row");
      }
      Rows rows = cohorts.computeIfAbsent(TextTable.label(name), key -> new Rows(name, draws));
      if (!rows.name.equalsIgnoreCase(TextTable.label(name))) {
        // One stray stop must not rename the cohort.
        rows.name = name;
      }
      if (rows.draws != draws) {
        throw row.error(
            "cohort "
                + Words.quote(name)
                + " has "
                + draws
                + " draws here and "
                + rows.draws
                + " above; give each cohort one number of draws");
      }
      rows.add(row, row.whole(copiesColumn, "k", 0, draws), variantsColumn);
      rows.known =
          mostColumn >= 0
              ? row.whole(mostColumn, "max_k", 1, draws)
              : drawsColumn >= 0 ? draws : rows.known;
    }
    if (cohorts.isEmpty()) {
      throw table.header().error("the table has no rows under this header; add the counts");
    }
    return cohorts.values().stream().map(Rows::spectrum).toList();
  }

  /** One count on each line, line k holding the k-tons; or two columns, k and the count. */
  private static Spectrum fromHistogram(String path, String text, int draws) {
    TextTable table = TextTable.headerless(path, text);
    int titles = (int) table.head().stream().takeWhile(row -> !row.isNumber(0)).count();
    List<Row> rows = table.rows().subList(titles, table.rows().size());
    if (rows.isEmpty() || rows.get(0).cells().size() > 2 || rows.get(0).line() > 20) {
      throw BadInputException.at(
          path,
          "this is not a format that rvplan reads; give a VCF, BCF, PLINK bed or pgen, .acount or"
              + " dadi file, a histogram, or a table with the columns cohort, draws, k and"
              + " variants");
    }
    int width = rows.get(0).cells().size();
    requireRoom(table, width - 1);
    Rows counts = new Rows(ALL, needDraws(path, draws));
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      if (row.cells().size() != width || i > draws - (width == 1 ? 1 : 0)) {
        throw row.error(
            "a histogram of "
                + draws
                + " draws has up to that many lines, each of "
                + width
                + " cells here; check the line, and the number of draws");
      }
      counts.add(row, width == 1 ? i + 1 : row.whole(0, "k", 0, draws), width - 1);
    }
    return counts.spectrum();
  }

  private static void requireRoom(TextTable table, int column) {
    if (table.rows().size() > MOST_COUNTS
        && table.values(column).stream().filter(count -> !count.equals("0")).count()
            > HeapLimit.of(MOST_COUNTS)) {
      throw BadInputException.at(
          table.path(), "it " + HeapLimit.passed(MOST_COUNTS, "counts above 0"));
    }
  }

  private static int needDraws(String path, int draws) {
    if (draws == 0) {
      throw BadInputException.at(
          path,
          "a histogram does not say how many chromosomes it counts; give --draws, or pilot.draws in"
              + " a study");
    }
    return draws;
  }

  private static final class Rows {
    private String name;
    private final int draws;
    private final SortedMap<Integer, Double> ktons = new TreeMap<>();

    /** A histogram is known only as far as it goes. */
    private int known = 1;

    private final IntOpenHashSet listed = new IntOpenHashSet();

    Rows(String name, int draws) {
      this.name = name;
      this.draws = draws;
    }

    void add(Row row, int k, int column) {
      known = Math.max(known, k);
      double variants = row.amount(column, "the number of variants");
      if (variants > 0) {
        ktons.put(k, variants);
      }
      if (!listed.add(k)) {
        throw row.error(
            "k = " + k + " is listed twice for cohort " + Words.quote(name) + "; keep one row");
      }
    }

    Spectrum spectrum() {
      return new Spectrum(name, draws, ktons.tailMap(1), known);
    }
  }
}
