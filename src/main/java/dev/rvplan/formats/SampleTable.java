package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Computed;
import dev.rvplan.common.Names;
import dev.rvplan.common.Words;
import dev.rvplan.io.Row;
import dev.rvplan.io.TextFile;
import dev.rvplan.io.TextTable;
import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The people of a PLINK fileset: a psam, or a fam, which is one without a header. */
final class SampleTable {
  private static final List<String> FAM = List.of("fid", "iid", "pat", "mat", "sex", "pheno1");
  private static final Pattern HEADER =
      Pattern.compile(
          "(?i)([\\s,;]|\"\")*\"?(#[FI]ID\\b.*|IID\"?([\\s,;].*)?|FID\"?[\\s,;]+\"?IID\\b.*)");

  private final String path;
  private final Names families = new Names();
  private final Names statuses = new Names();
  private final Names sexes = new Names();
  private final Names sources = new Names();
  private final Names names;
  private final Names individuals = new Names();
  private List<String> columns = FAM;
  private boolean headed;
  private String statusDoubt = "";
  private String controlsColumn = "";

  /** What divides the cells besides spaces and tabs, if a spreadsheet saved the file. */
  private char separator = ' ';

  /** The cells before the first column: 1 for the row names of R or pandas. */
  private int skipped;

  private int status = FAM.size() - 1;

  SampleTable(String path) {
    this.path = path;
    TextFile.forEachLine(path, this::add);
    Names known =
        families.isEmpty() || individuals.repeats().isEmpty()
            ? individuals
            : SampleId.names(pedigree());
    // Samples of one person differ in their SID, which plink2 then joins to the name.
    names =
        sources.isEmpty()
            ? known
            : SampleId.distinct(known, person -> known.get(person) + "_" + sources.get(person));
  }

  private List<String> cells(String line) {
    List<String> cells = new ArrayList<>();
    if (separator != ' ' && line.indexOf(separator) >= 0) {
      cells.addAll(List.of(line.split(String.valueOf(separator), -1)));
    }
    // PLINK itself takes tabs and spaces alike.
    if (cells.isEmpty()
        || (separator == '\t'
            && (headed
                ? cells.size() != columns.size() + skipped
                : line.contains(" ") || line.contains("\t\t")))) {
      cells.clear();
      for (StringTokenizer words = new StringTokenizer(line); words.hasMoreTokens(); ) {
        cells.add(words.nextToken());
      }
    }
    cells.replaceAll(Row::trimmed);
    return cells;
  }

  private void add(String line, int number) {
    if (individuals.isEmpty() && HEADER.matcher(line).matches()) {
      readHeader(line, number);
      return;
    }
    List<String> cells = cells(line);
    if (cells.stream().allMatch(String::isEmpty)
        || (individuals.isEmpty() && TextTable.isComment(new Row(path, number, ' ', cells)))) {
      return;
    }
    while (cells.size() > columns.size() + skipped && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    if (headed
        && individuals.isEmpty()
        && cells.size() == columns.size() + 1
        && (cells.get(0).equals("1")
            || cells.get(0).equals(cells.get(1 + columns.indexOf("iid"))))) {
      skipped = 1;
    }
    List<String> own = cells.subList(skipped, cells.size());
    if (own.size() < columns.size() || (headed && own.size() > columns.size())) {
      throw BadInputException.at(
          path + ", line " + number,
          "the line has "
              + own.size()
              + " of "
              + (headed ? "the header's " : "a fam file's ")
              + columns.size()
              + " columns; write the fileset again");
    }
    if (own.get(columns.indexOf("iid")).isEmpty()
        || TextTable.isError(own.get(columns.indexOf("iid")))) {
      throw BadInputException.at(
          path + ", line " + number,
          "the sample's name is "
              + Words.quote(own.get(columns.indexOf("iid")))
              + "; put its IID back");
    }
    add(own, columns.indexOf("fid"), families);
    add(own, columns.indexOf("iid"), individuals);
    add(own, columns.indexOf("sid"), sources);
    add(own, columns.indexOf("sex"), sexes);
    add(own, status, statuses);
    VariantFile.checkSamples(path, individuals.size());
  }

  private static void add(List<String> cells, int column, Names into) {
    if (column >= 0) {
      into.add(cells.get(column));
    }
  }

  /** The status is the column with a status's usual name, or else the one that is no covariate. */
  private void readHeader(String line, int number) {
    separator =
        "\t,; "
            .charAt(
                IntStream.range(0, 3)
                    .filter(
                        place ->
                            line.indexOf("\t,;".charAt(place)) >= 0
                                && (place == 0 || line.indexOf(' ') < 0))
                    .findFirst()
                    .orElse(3));
    List<String> cells = new Row(path, number, separator, cells(line)).cells();
    skipped = cells.get(0).isEmpty() ? 1 : 0;
    columns = cells.stream().skip(skipped).map(Words::key).toList();
    headed = true;
    if (columns.indexOf("iid") != (columns.get(0).equals("fid") ? 1 : 0)) {
      throw BadInputException.at(
          path + ", line " + number,
          "the header must start with #IID, or with #FID and IID; write the fileset again");
    }
    List<String> traits =
        columns.stream()
            .filter(
                key ->
                    !key.matches("[fi]id")
                        && !StatusNames.isCovariate(key)
                        && !StatusNames.marksControls(key))
            .toList();
    int named =
        TextTable.indexOf(
            columns,
            Stream.concat(Stream.of("pheno1"), StatusNames.USUAL.stream())
                .filter(key -> !StatusNames.isVague(key))
                .toList());
    status = named < 0 && traits.size() == 1 ? columns.indexOf(traits.get(0)) : named;
    List<String> others =
        cells.stream()
            .skip(skipped)
            .filter(name -> !Words.key(name).matches("[fis]id|[pm]at|sex"))
            .toList();
    statusDoubt =
        named < 0 && status >= 0 && others.size() > 1
            ? "the status was taken from the column "
                + Words.quote(cells.get(skipped + status))
                + ", among "
                + Words.list(others)
            : "";
    others.stream()
        .filter(name -> status < 0 && StatusNames.marksControls(Words.key(name)))
        .findFirst()
        .ifPresent(
            name -> {
              controlsColumn =
                  "the column "
                      + Words.quote(name)
                      + " seems to mark the controls, so it was not taken for the status";
            });
  }

  /** What is in doubt about the choice of a status, if one was found or if none was; or empty. */
  String statusDoubt(boolean found) {
    return found ? statusDoubt : controlsColumn;
  }

  List<String> names() {
    return names;
  }

  /** None if no column holds them. */
  List<String> statuses() {
    return statuses;
  }

  /** None if no column holds them. */
  List<String> sexes() {
    return sexes;
  }

  /** None if no column holds families. */
  List<SampleId> pedigree() {
    return new Computed<>(
        families.size(), person -> new SampleId(families.get(person), individuals.get(person)));
  }
}
