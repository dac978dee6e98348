package dev.rvplan.regions;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.io.Row;
import dev.rvplan.io.TextFile;
import dev.rvplan.io.TextTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a file of regions, whose {@link Layout} is told by what its first lines hold. */
public final class RegionFile {
  /** The rows that settle the layout, and the comments that are searched for a genome build. */
  private static final int SNIFFED = 50;

  private static final Pattern SPACES = Pattern.compile("[ \\t]+");

  private static final Set<String> COLUMN_NAMES =
      Set.of("chrom", "chr", "chromosome", "contig", "seqname", "seqnames");

  private final String path;
  private final Listing listing;
  private final List<Row> firstRows = new ArrayList<>();
  private final List<String> comments = new ArrayList<>();
  private @Nullable Layout layout;
  private boolean inSequence;

  private RegionFile(String path, Mask mask) {
    this.path = path;
    listing = new Listing(path, mask.categories());
  }

  /** The regions of a file that is read without a pilot. */
  public static Regions read(String path) {
    return read(path, null, false, Mask.NONE);
  }

  /**
   * The regions on autosomes, and on X if that is asked for.
   *
   * @param chromosomes the pilot's, or null to tell them from the file's own contigs
   * @param mask applies if the file gives its variants categories
   */
  public static Regions read(
      String path, @Nullable ChromosomeSet chromosomes, boolean withX, Mask mask) {
    RegionFile file = new RegionFile(path, mask);
    TextFile.forEachLine(path, file::add);
    (file.layout == null ? file.settleLayout() : file.layout).finish(file.listing);
    return file.listing.build(chromosomes, withX, file.comments);
  }

  private void add(String text, int number) {
    inSequence |= text.startsWith("##FASTA");
    if (inSequence || isComment(text, number)) {
      if (!inSequence && comments.size() < SNIFFED) {
        comments.add(text);
      }
      return;
    }
    Row row = split(text, number);
    if (row.cells().isEmpty() || isHeader(row)) {
      return;
    }
    if (layout != null) {
      layout.add(row, listing);
      return;
    }
    firstRows.add(row);
    if (firstRows.size() == SNIFFED) {
      layout = settleLayout();
    }
  }

  private boolean isComment(String text, int number) {
    return (text.startsWith("#") && TextTable.isComment(split(text, number)))
        || (text.startsWith("@") && text.indexOf('\t') == 3)
        || text.startsWith("track ")
        || text.startsWith("browser ");
  }

  private static boolean isHeader(Row row) {
    return !row.isNumber(1)
        && !row.isNumber(2)
        && !row.isNumber(3)
        && COLUMN_NAMES.contains(Words.key(row.cell(0)));
  }

  /**
   * Takes the layout that fits most of the first rows, the strictest among equals, and reads them.
   */
  private Layout settleLayout() {
    if (firstRows.isEmpty()) {
      throw BadInputException.at(
          path, "it lists no regions; give a BED, GTF, GFF3 or group file with at least one gene");
    }
    Layout best =
        Collections.max(
            List.of(
                new GffLayout(),
                new RefFlatLayout(),
                new GroupLayouts.Saige(),
                new GroupLayouts.SetList(),
                new IntervalListLayout(),
                new BedLayout(),
                new GroupLayouts.Members(),
                new GroupLayouts.Annotations(),
                new GroupLayouts.Singles()),
            Comparator.comparingLong(each -> firstRows.stream().filter(each::fits).count()));
    // A set list can pass for BED, line by line, but no BED line can pass for a set.
    Layout sets = new GroupLayouts.SetList();
    Layout chosen =
        best instanceof BedLayout
                && firstRows.stream().anyMatch(sets::fits)
                && firstRows.stream().allMatch(row -> Contigs.isChromosome(row.cell(1)))
            ? sets
            : best;
    Row first = firstRows.get(0);
    if (firstRows.stream().noneMatch(chosen::fits)) {
      throw first.error(
          "this is not a region; expected BED, GTF, GFF3, refFlat, regenie's set list or annotation"
              + " file, or a group file of SAIGE, EPACTS or rvtests (regenie's mask file goes with"
              + " --mask-file)");
    }
    // One line of words may be a title. One with a coordinate in it is a damaged region.
    boolean titled =
        !chosen.fits(first)
            && IntStream.rangeClosed(1, first.separator() == ' ' ? 2 : 4).noneMatch(first::isNumber)
            && first.cells().stream().noneMatch(VariantName::isEvident);
    if (titled) {
      comments.add(String.join(" ", first.cells()));
    }
    firstRows.stream().skip(titled ? 1 : 0).forEach(row -> chosen.add(row, listing));
    return chosen;
  }

  private Row split(String text, int number) {
    if (text.indexOf('\t') >= 0) {
      return new Row(path, number, '\t', List.of(text.split("\t", -1)));
    }
    // In a group file that is separated by spaces, commas come only after the first space.
    for (String separator : List.of(";", ",")) {
      Row row = new Row(path, number, separator.charAt(0), List.of(text.split(separator, -1)));
      if (text.contains(separator) && row.cell(0).indexOf(' ') < 0) {
        return row;
      }
    }
    return new Row(path, number, ' ', List.of(SPACES.split(text.strip(), -1)));
  }
}
