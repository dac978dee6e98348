package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Computed;
import dev.rvplan.common.Names;
import dev.rvplan.io.TextFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringTokenizer;

/** The people of a PLINK fileset: a psam, or a fam, which is one without a header. */
final class SampleTable {
  private static final List<String> FAM = List.of("FID", "IID", "PAT", "MAT", "SEX", "PHENO1");
  private static final Set<String> NO_PHENOTYPES = Set.of("FID", "IID", "SID", "PAT", "MAT", "SEX");

  private final String path;
  private final Names families = new Names();
  private final Names statuses = new Names();
  private final Names sexes = new Names();
  private final Names names;
  private final Names individuals = new Names();
  private List<String> columns = FAM;
  private int status = FAM.size() - 1;
  private int sex = FAM.indexOf("SEX");

  SampleTable(String path) {
    this.path = path;
    TextFile.forEachLine(path, this::add);
    boolean distinct = families.isEmpty() || individuals.repeats().isEmpty();
    names = distinct ? individuals : SampleId.names(pedigree());
  }

  private void add(String line, int number) {
    List<String> cells = new ArrayList<>();
    for (StringTokenizer words = new StringTokenizer(line); words.hasMoreTokens(); ) {
      cells.add(words.nextToken());
    }
    if (cells.isEmpty() || (individuals.isEmpty() && line.startsWith("#"))) {
      if (line.matches("#[FI]ID\\b.*")) {
        cells.set(0, cells.get(0).substring(1));
        readHeader(cells, number);
      }
      return;
    }
    if (cells.size() < columns.size()) {
      throw BadInputException.at(
          path + ", line " + number,
          "the line has "
              + cells.size()
              + " of "
              + (columns.equals(FAM) ? "a fam file's " : "the header's ")
              + columns.size()
              + " columns; write the fileset again");
    }
    boolean hasFamily = columns.get(0).equals("FID");
    if (hasFamily) {
      families.add(cells.get(0));
    }
    individuals.add(cells.get(hasFamily ? 1 : 0));
    if (sex >= 0) {
      sexes.add(cells.get(sex));
    }
    if (status >= 0) {
      statuses.add(cells.get(status));
    }
    VariantFile.checkSamples(path, individuals.size());
  }

  /** Among several phenotypes, only PHENO1 is taken for the status without being asked for. */
  private void readHeader(List<String> cells, int number) {
    if (cells.indexOf("IID") != (cells.get(0).equals("FID") ? 1 : 0)) {
      throw BadInputException.at(
          path + ", line " + number,
          "the header must start with #IID, or with #FID and IID; write the fileset again");
    }
    columns = cells;
    sex = cells.stream().map(name -> name.toUpperCase(Locale.ROOT)).toList().indexOf("SEX");
    List<String> phenotypes =
        cells.stream()
            .filter(name -> !NO_PHENOTYPES.contains(name.toUpperCase(Locale.ROOT)))
            .toList();
    status = cells.indexOf(phenotypes.size() == 1 ? phenotypes.get(0) : "PHENO1");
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
