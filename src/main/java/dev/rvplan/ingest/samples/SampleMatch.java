package dev.rvplan.ingest.samples;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Computed;
import dev.rvplan.common.Names;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.formats.SampleId;
import dev.rvplan.formats.VariantFile;
import dev.rvplan.io.Storage;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Finds the people of a sheet among the samples of a file. */
final class SampleMatch {
  /** What tools make of FID and IID when they write a VCF. */
  private static final List<Function<SampleId, String>> SPELLINGS =
      List.of(
          SampleId::individual,
          SampleId::joined,
          id -> id.individual() + "_" + id.individual(),
          id -> "0_" + id.individual());

  /** No more names than this are looked at for a message. */
  private static final int SHOWN = 100;

  private final Names samples;
  private final SheetGroups sheet;

  /** Each row's column, or −1; and the columns that have a row. */
  private final int[] columnOf;

  private final BitSet matched = new BitSet();

  private SampleMatch(Names samples, SheetGroups sheet) {
    this.samples = samples;
    this.sheet = sheet;
    columnOf = new int[sheet.size()];
    Arrays.fill(columnOf, -1);
  }

  /** The group of each of the file's samples that has one. */
  static ColumnGroups groups(VariantFile file, Grouping grouping, List<Warning> warnings) {
    SheetGroups sheet = SampleSheet.read(grouping, warnings);
    SampleMatch match = best(file, sheet);
    Names samples = match.samples;
    if (match.matched.isEmpty()) {
      throw BadInputException.at(
          grouping.sheet(),
          "none of its samples is in "
              + file.path()
              + "; the sheet has "
              + Words.list(match.unused())
              + " and the file has "
              + Words.list(samples)
              + ", so make the names agree, or choose their column with --sample-column");
    }
    ColumnGroups groups = new ColumnGroups(sheet.labels(), samples.size());
    for (int row = 0; row < sheet.size(); row++) {
      int column = match.columnOf[row];
      if (column >= 0 && groups.has(column) && groups.label(column) != sheet.label(row)) {
        throw BadInputException.at(
            grouping.sheet(),
            "the sample "
                + Words.quote(samples.get(column))
                + " could be any of "
                + Words.list(
                    IntStream.range(0, sheet.size())
                        .filter(other -> match.columnOf[other] == column)
                        .mapToObj(other -> sheet.id(other).joined())
                        .toList())
                + ", which are in different groups; name the samples FID_IID, or keep one row");
      } else if (column >= 0) {
        groups.set(column, sheet.label(row));
      }
    }
    int unknownLabel = sheet.labels().indexOf("");
    int[] unknown = groups.remove(column -> groups.label(column) == unknownLabel);
    if (groups.columns().findAny().isEmpty()) {
      throw BadInputException.at(
          grouping.sheet(),
          "no sample of " + file.path() + " has a known status; fill in the column");
    }
    String name = Storage.nameOf(file.path());
    leftOut("samples-not-in-file", match.unused(), "are in the sheet but not in " + name, warnings);
    leftOut(
        "samples-not-in-sheet",
        at(samples, match.unmatched()),
        "are in " + name + " but not in the sheet",
        warnings);
    leftOut(
        "samples-without-status",
        at(samples, unknown),
        "have no status or group in the sheet",
        warnings);
    return groups;
  }

  /** What a sheet says of each of the file's samples; empty for those that it lacks. */
  static List<String> values(VariantFile file, SheetGroups sheet) {
    SampleMatch match = best(file, sheet);
    String[] values = new String[match.samples.size()];
    Arrays.fill(values, "");
    IntStream.range(0, sheet.size())
        .filter(row -> match.columnOf[row] >= 0)
        .forEach(row -> values[match.columnOf[row]] = sheet.group(row));
    return Arrays.asList(values);
  }

  static List<String> at(List<String> samples, int[] columns) {
    return new Computed<>(columns.length, index -> samples.get(columns[index]));
  }

  /** A name's later columns are left to be refused, if its person is used. */
  private int[] unmatched() {
    BitSet taken = samples.repeats();
    taken.or(matched);
    taken.flip(0, samples.size());
    return taken.stream().toArray();
  }

  private List<String> unused() {
    int[] rows = IntStream.range(0, sheet.size()).filter(row -> columnOf[row] < 0).toArray();
    List<String> first =
        SampleId.names(Arrays.stream(rows).limit(SHOWN).mapToObj(sheet::id).toList());
    return new Computed<>(
        rows.length,
        index -> index < SHOWN ? first.get(index) : sheet.id(rows[index]).individual());
  }

  /**
   * By FID and IID where both sides have them and they agree; else by the spelling that fits most.
   */
  private static SampleMatch best(VariantFile file, SheetGroups sheet) {
    SampleMatch best = new SampleMatch(Names.of(file.samples()), sheet);
    List<SampleId> pedigree = file.pedigree();
    for (int column = 0; column < pedigree.size(); column++) {
      int row = sheet.rowOf(pedigree.get(column));
      if (row >= 0 && best.columnOf[row] < 0) {
        best.link(row, column);
      }
    }
    int most = best.matched.isEmpty() ? Math.min(sheet.size(), best.samples.size()) : 0;
    for (int spelling = 0;
        spelling < SPELLINGS.size() && best.matched.cardinality() < most;
        spelling++) {
      SampleMatch found = new SampleMatch(best.samples, sheet);
      found.byName(SPELLINGS.get(spelling));
      best = found.matched.cardinality() > best.matched.cardinality() ? found : best;
    }
    return best;
  }

  private void link(int row, int column) {
    columnOf[row] = column;
    matched.set(column);
  }

  private void byName(Function<SampleId, String> spelling) {
    for (int row = 0; row < sheet.size(); row++) {
      int column = samples.indexOf(spelling.apply(sheet.id(row)));
      if (column >= 0) {
        link(row, column);
      }
    }
    // A spreadsheet may change a name's case, or drop its leading zeros. That is undone where only
    // one name fits.
    int[] left = unmatched();
    Names loose = Names.of(new Computed<>(left.length, index -> loose(samples.get(left[index]))));
    int[] firstRows = new int[left.length];
    BitSet ambiguous = new BitSet();
    for (int row = 0; left.length > 0 && row < sheet.size(); row++) {
      int place = columnOf[row] >= 0 ? -1 : loose.indexOf(loose(spelling.apply(sheet.id(row))));
      if (place >= 0) {
        firstRows[place] = matched.get(left[place]) ? firstRows[place] : row;
        if (!spelling.apply(sheet.id(firstRows[place])).equals(spelling.apply(sheet.id(row)))) {
          ambiguous.set(left[place]);
        }
        link(row, left[place]);
      }
    }
    matched.andNot(ambiguous);
    Arrays.setAll(
        columnOf, row -> columnOf[row] >= 0 && ambiguous.get(columnOf[row]) ? -1 : columnOf[row]);
  }

  private static String loose(String name) {
    return name.startsWith("0") && name.chars().allMatch(Character::isDigit)
        ? name.replaceFirst("^0+(?=\\d)", "")
        : name.toLowerCase(Locale.ROOT);
  }

  static void leftOut(
      String code, Collection<String> samples, String reason, List<Warning> warnings) {
    if (!samples.isEmpty()) {
      warnings.add(
          new Warning(
              code,
              Words.count(samples.size())
                  + " samples "
                  + reason
                  + ", and were left out: "
                  + Words.list(samples)
                  + "."));
    }
  }
}
