package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The current line of a VCF. Its fixed columns are parsed here, its samples by {@link
 * GenotypeText}.
 */
final class VcfRecord extends VariantRecord {
  private static final int CHROM = 0;
  private static final int POS = 1;
  private static final int ID = 2;
  private static final int REF = 3;
  private static final int ALT = 4;
  private static final int FILTER = 6;
  private static final int INFO = 7;
  private static final int FORMAT = 8;

  private final String path;
  private final LineReader lines;
  private final GenotypeText genotypes;
  private final int samples;

  /** Where each fixed column starts; each ends one byte before the next. */
  private final int[] starts = new int[FORMAT + 2];

  private @Nullable Calls calls;

  VcfRecord(String path, LineReader lines, List<String> samples, CallFloor floor) {
    this.path = path;
    this.lines = lines;
    this.samples = samples.size();
    genotypes = new GenotypeText(samples, floor, this::error);
  }

  /** Whether the last line had just GT, in four bytes for each sample. */
  boolean isRegular() {
    return genotypes.isRegular();
  }

  /**
   * Parses a line that has not been searched for line feeds. Unless it is regular, it is cut at the
   * first of those, and is yet to be parsed.
   */
  boolean parseIfRegular() {
    int calledFrom = lines.end() - 4 * samples + 1;
    byte[] line = lines.buffer();
    if (calledFrom > lines.start()
        && Bytes.indexOf(line, '\n', lines.start(), calledFrom) == calledFrom
        && line[lines.start()] != '#') {
      try {
        parse();
        if (isRegular()) {
          return true;
        }
      } catch (BadInputException e) {
        // It may be several lines. If not, the error comes again.
      }
    }
    lines.search();
    return false;
  }

  void parse() {
    byte[] line = lines.buffer();
    int end = lines.end();
    int columns = samples > 0 ? FORMAT + 1 : INFO + 1;
    starts[0] = lines.start();
    for (int column = 0; column < columns; column++) {
      int tab = Bytes.indexOf(line, '\t', starts[column], end);
      if (tab == end && (column < columns - 1 || samples > 0)) {
        throw BadInputException.at(
            path + lines.place(),
            "the record ends after "
                + (column + 1)
                + " of its "
                + (columns + samples)
                + " tab-separated columns; the file is cut short or damaged, so write it again");
      }
      starts[column + 1] = tab + 1;
    }
    readContig(line, starts[CHROM], starts[POS] - 1);
    position = Bytes.whole(line, starts[POS], starts[POS + 1] - 1);
    if (position < 0 || contig.isEmpty() || starts[REF] + 1 == starts[ALT]) {
      throw BadInputException.at(
          path + lines.place(),
          "the record starts "
              + Words.quote(contig + " " + text(POS))
              + "; it needs a contig, a whole-number position and a REF allele");
    }
    alternates = SiteText.alternates(text(ALT), this::error);
    if (samples > 0) {
      // The specification lets a genotype point at an ALT of ".", which is then no variant.
      calls =
          genotypes.parse(
              line,
              starts[FORMAT],
              starts[FORMAT + 1],
              end,
              Math.max(1, alternates.size()),
              lines.unterminated());
    } else if (lines.unterminated()) {
      throw error(
          "the last line has no line feed, so its counts may be cut short; copy the file again, or"
              + " end the line");
    }
  }

  private String text(int column) {
    return Bytes.text(lines.buffer(), starts[column], starts[column + 1] - 1);
  }

  @Override
  public String ids() {
    return text(ID);
  }

  @Override
  public String reference() {
    return text(REF);
  }

  @Override
  public boolean passesFilter() {
    return SiteText.passes(lines.buffer(), starts[FILTER], starts[FILTER + 1] - 1);
  }

  @Override
  public @Nullable String info(String key, int earlier) {
    return SiteText.info(lines.buffer(), starts[INFO], starts[INFO + 1] - 1, key, earlier);
  }

  @Override
  public @Nullable Calls calls() {
    return calls;
  }

  @Override
  public BadInputException error(String problem) {
    return BadInputException.at(
        path + lines.place() + ", record " + contig + ":" + position,
        lines.unterminated()
            ? "the file ends without a line feed in a record that may be cut short; if it is still"
                + " being copied, wait, and if the record is whole, end its line"
            : problem);
  }
}
