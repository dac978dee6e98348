package dev.rvplan.regions;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.io.Row;
import dev.rvplan.io.TextFile;
import dev.rvplan.io.TextTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads BED, GTF, GFF3 and regenie set lists, told apart by what their lines hold. */
public final class RegionFile {
  private static final int MOST_STRETCHES = 20_000_000;
  private static final Pattern SPACES = Pattern.compile("[ \\t]+");
  private static final Pattern LISTED_VARIANT =
      Pattern.compile("(.+)[:_-](\\d{1,12})[:_-]([A-Za-z]+)[:_/>-]([A-Za-z]+)");
  private static final Set<String> COLUMN_NAMES =
      Set.of("chrom", "chr", "chromosome", "contig", "seqname", "seqnames");

  private enum Kind {
    BED,
    ANNOTATION,
    SET_LIST
  }

  private final String path;
  private final List<Stretch> stretches = new ArrayList<>();
  private final GeneFeatures features = new GeneFeatures();
  private @Nullable Kind kind;
  private @Nullable Row title;
  private boolean inSequence;

  private RegionFile(String path) {
    this.path = path;
  }

  public static Regions read(String path) {
    RegionFile file = new RegionFile(path);
    TextFile.forEachLine(path, file::add);
    List<Stretch> all = file.kind == Kind.ANNOTATION ? file.features.stretches() : file.stretches;
    if (all.isEmpty()) {
      throw file.title != null
          ? unknown(file.title)
          : BadInputException.at(
              path,
              "it lists no regions; give a BED, GTF, GFF3 or set-list file with at least one gene");
    }
    return new Regions(all);
  }

  private void add(String text, int number) {
    inSequence |= text.startsWith("##FASTA");
    if (inSequence
        || text.startsWith("#")
        || text.startsWith("track ")
        || text.startsWith("browser ")) {
      return;
    }
    Row row = split(text, number);
    if (row.cells().isEmpty()
        || (kind == Kind.BED && TextTable.isTotal(row))
        || (!row.isNumber(1) && COLUMN_NAMES.contains(TextTable.key(row.cell(0))))) {
      return;
    }
    if (kind == null) {
      kind = kindOf(row);
    }
    if (kind == null) {
      // One line of words may be a title. One with a coordinate in it is a damaged region.
      if (title != null || row.isNumber(1) || row.isNumber(2)) {
        throw unknown(title != null ? title : row);
      }
      title = row;
      return;
    }
    switch (kind) {
      case BED -> addBed(row);
      case SET_LIST -> addSet(row);
      case ANNOTATION -> features.add(row);
    }
    if (stretches.size() > MOST_STRETCHES) {
      throw row.error(
          "the file passes the limit of "
              + Words.count(MOST_STRETCHES)
              + " intervals; merge or split it");
    }
  }

  private Row split(String text, int number) {
    if (text.indexOf('\t') >= 0) {
      return new Row(path, number, '\t', List.of(text.split("\t", -1)));
    }
    for (String separator : List.of(";", ",")) {
      Row row = new Row(path, number, separator.charAt(0), List.of(text.split(separator, -1)));
      if (row.cells().isEmpty()
          || row.isNumber(1)
          || COLUMN_NAMES.contains(TextTable.key(row.cell(0)))) {
        return row;
      }
    }
    return new Row(path, number, ' ', List.of(SPACES.split(text.strip(), -1)));
  }

  private static @Nullable Kind kindOf(Row row) {
    if (row.cells().size() >= 9 && !row.isNumber(2) && row.isNumber(3) && row.isNumber(4)) {
      return Kind.ANNOTATION;
    }
    if (row.cells().size() == 4
        && row.isNumber(2)
        && LISTED_VARIANT.matcher(row.cell(3).split(",", 2)[0]).matches()
        && (!row.isNumber(1) || row.cell(1).length() <= 2)
        && Contigs.canonical(row.cell(3)).startsWith(Contigs.canonical(row.cell(1)))) {
      return Kind.SET_LIST;
    }
    return row.isNumber(1) && row.isNumber(2) ? Kind.BED : null;
  }

  private void addBed(Row row) {
    int start = row.whole(1, "the start", 0, Integer.MAX_VALUE);
    int end = row.whole(2, "the end", 0, Integer.MAX_VALUE);
    if (end <= start) {
      throw row.error(
          "the end, "
              + end
              + ", is not past the start, "
              + start
              + "; in BED the start counts from 0 and the end is left out");
    }
    String name =
        row.cell(3).isEmpty() || row.cell(3).equals(".")
            ? row.cell(0) + ":" + (start + 1) + "-" + end
            : row.cell(3);
    stretches.add(new Stretch(name, Contigs.canonical(row.cell(0)), start + 1L, end, ""));
  }

  private void addSet(Row row) {
    for (String id : row.cell(3).split(",", -1)) {
      Matcher variant = LISTED_VARIANT.matcher(id.strip());
      if (!variant.matches()) {
        throw row.error(
            "the variant "
                + Words.quote(id)
                + " does not say where it is; write variants as contig:position:ref:alt");
      }
      Alleles alleles =
          Alleles.trimmed(Long.parseLong(variant.group(2)), variant.group(3), variant.group(4));
      stretches.add(
          new Stretch(
              row.cell(0),
              Contigs.canonical(variant.group(1)),
              alleles.position(),
              alleles.position(),
              alleles.toString()));
    }
  }

  private static BadInputException unknown(Row row) {
    return row.error(
        "this is not a region; expected BED (contig, start, end, name), GTF or GFF3 (nine columns),"
            + " or a set list (name, contig, position, variants as contig:position:ref:alt)");
  }
}
