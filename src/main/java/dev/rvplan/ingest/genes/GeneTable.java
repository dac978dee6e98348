package dev.rvplan.ingest.genes;

import dev.rvplan.common.Words;
import dev.rvplan.io.Row;
import dev.rvplan.io.Table;
import dev.rvplan.io.TextTable;
import dev.rvplan.regions.Gene;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What all tables of genes have in common: how they name genes, and how they leave cells empty. */
final class GeneTable {
  static final List<String> NAMES =
      List.of("gene", "symbol", "genesymbol", "genename", "hgncsymbol", "region");
  static final List<String> IDS = List.of("geneid", "ensemblid", "ensemblgeneid");
  static final List<String> FREQUENCIES =
      List.of("frequency", "cumulativefrequency", "caf", "freq");

  private static final Set<String> NO_VALUE = Set.of("", ".", "na", "nan", "n/a", "#n/a", "null");

  /** What a spreadsheet makes of symbols such as MARCH1 and SEPT2. */
  private static final Pattern DATE =
      Pattern.compile(
          "(?i)\\d{1,2}[-. ]+(mar|mär|mrz|sep|dec|dez|oct)\\w*|(mar|sep|dec|oct)[-."
              + " ]\\d{1,2}|\\d{1,4}[-/.]\\d{1,2}[-/.]\\d{1,4}|[34]\\d{4}");

  final Row header;
  private final Map<List<String>, Integer> places = new HashMap<>();

  /** Whether each row starts with a name that the header has no cell for, as R writes them. */
  private @Nullable Boolean rowNames;

  GeneTable(Row header) {
    this.header = header;
  }

  static boolean isHeader(List<String> keys) {
    return TextTable.indexOf(keys, NAMES) >= 0 || TextTable.indexOf(keys, IDS) >= 0;
  }

  /** The column that goes by one of the names, or −1. */
  int place(List<String> names) {
    return places.computeIfAbsent(names, key -> TextTable.column(header, names));
  }

  int place(String name) {
    return place(List.of(name));
  }

  /** A row with its cells under their headings. */
  Row aligned(Row row) {
    int surplus = row.cells().size() - header.cells().size();
    if (rowNames == null) {
      rowNames =
          surplus == 1
              && (row.cell(0).matches(row.separator() == ',' ? "1" : "\\d+")
                  || row.cell(0).equals(row.cell(1)));
    }
    if (surplus > (rowNames ? 1 : 0)) {
      throw row.error(
          "the row has "
              + row.cells().size()
              + " cells and the header "
              + header.cells().size()
              + "; save the table again with tabs between its columns, and a heading for each");
    }
    return rowNames
        ? new Row(
            row.path(), row.line(), row.separator(), row.cells().subList(1, row.cells().size()))
        : row;
  }

  /** A cell's text; empty if it holds no value. */
  static String text(Row row, int place) {
    String cell = row.cell(place);
    if (TextTable.isError(cell) && !cell.equals("#N/A")) {
      throw row.error(
          "a cell holds "
              + Words.quote(cell)
              + ", a spreadsheet's error; put the value back, or write NA");
    }
    return NO_VALUE.contains(cell.toLowerCase(Locale.ROOT)) ? "" : Table.unguard(cell);
  }

  /** A number of either sign, or NaN. */
  double number(Row row, int place) {
    return text(row, place).isEmpty() ? Double.NaN : row.signed(place, header.cell(place));
  }

  /**
   * A row's gene, with an id only if that is more than a number. UK Biobank writes both in one
   * cell.
   */
  static Gene gene(String name, String id) {
    String plain = new Gene(name, id).plainId();
    return new Gene(
        name.replaceFirst("(?<=.)\\(ENS\\w*G[\\d.]+\\)$", ""), plain.matches("\\d*") ? "" : plain);
  }

  static boolean isDate(String symbol) {
    return DATE.matcher(symbol).matches();
  }
}
