package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The variants of a PLINK fileset: a pvar, or a bim, which is one without a header. Either may be
 * compressed.
 */
final class VariantTable {
  private static final List<String> BIM = List.of("CHROM", "ID", "CM", "POS", "ALT", "REF");
  private static final List<String> BIM_WITHOUT_CM = List.of("CHROM", "ID", "POS", "ALT", "REF");

  private final String path;
  private final Compression compression;
  private final VcfHeader header;
  private final List<String> columns;
  private @Nullable FirstColumn survey;

  VariantTable(String path) throws IOException {
    this.path = path;
    try {
      compression = Compression.of(path);
      List<String> named = List.of();
      boolean lacksCm;
      try (LineReader lines = lines(0)) {
        boolean more = lines.advance();
        for (; more && FirstColumn.content(lines) < 0; more = lines.advance()) {
          named = words(lines).get(0).equals("#CHROM") ? words(lines) : named;
        }
        lacksCm = more && words(lines).size() == BIM_WITHOUT_CM.size();
      }
      columns =
          named.isEmpty()
              ? (lacksCm ? BIM_WITHOUT_CM : BIM)
              : named.stream()
                  .map(name -> name.replace("#", ""))
                  .takeWhile(name -> !name.equals("FORMAT"))
                  .toList();
      if (!columns.containsAll(BIM_WITHOUT_CM)) {
        throw BadInputException.at(
            path, "the #CHROM line must also name POS, ID, REF and ALT; write the fileset again");
      }
      header =
          named.isEmpty()
              ? new VcfHeader(0, List.of(), Map.of(), List.of(), Map.of(), Map.of())
              : VcfHeader.read(path, () -> compression.stream(path), false);
    } catch (DamagedData e) {
      throw e.at("");
    }
  }

  private static List<String> words(LineReader lines) {
    return List.of(
        Bytes.text(lines.buffer(), lines.start(), lines.end())
            .replace("\uFEFF", "")
            .strip()
            .split("[ \\t]+", -1));
  }

  private LineReader lines(long offset) throws IOException {
    int within = (int) (offset % Chunks.SIZE);
    return new LineReader(
        path,
        compression,
        new Slice(offset - within, Long.MAX_VALUE, within, false),
        VcfFile.LINE_ALLOWANCE);
  }

  String path() {
    return path;
  }

  VcfHeader header() {
    return header;
  }

  boolean seeks() {
    return compression == Compression.NONE;
  }

  synchronized FirstColumn survey() throws IOException {
    if (survey == null) {
      survey = FirstColumn.of(path, compression);
    }
    return survey;
  }

  /** A cursor before a variant, whose records show these calls. */
  Cursor from(long variant, Calls calls) throws IOException {
    int mark = seeks() ? (int) (variant / FirstColumn.STRIDE) : 0;
    return new Cursor(
        lines(mark == 0 ? 0 : survey().offsets().getLong(mark)),
        variant - (long) mark * FirstColumn.STRIDE,
        calls);
  }

  /** The current line, as a record. */
  final class Cursor extends VariantRecord implements Closeable {
    private final LineReader lines;

    private final int[] starts = new int[columns.size()];
    private final int[] ends = new int[columns.size()];
    private final int positionAt = columns.indexOf("POS");
    private final int idAt = columns.indexOf("ID");
    private final int referenceAt = columns.indexOf("REF");
    private final int alternatesAt = columns.indexOf("ALT");
    private final int filterAt = columns.indexOf("FILTER");
    private final int infoAt = columns.indexOf("INFO");
    private final Calls calls;
    private long toSkip;

    private Cursor(LineReader lines, long toSkip, Calls calls) {
      this.lines = lines;
      this.toSkip = toSkip;
      this.calls = calls;
    }

    void advance() throws IOException {
      int at = -1;
      for (; toSkip >= 0; toSkip -= at < 0 ? 0 : 1) {
        if (!lines.advance()) {
          throw new DamagedData(path, "it has fewer variants than the genotypes");
        }
        at = FirstColumn.content(lines);
      }
      toSkip = 0;
      split(at);
      byte[] line = lines.buffer();
      readContig(line, starts[0], ends[0]);
      boolean negative = line[starts[positionAt]] == '-';
      position = Bytes.whole(line, starts[positionAt] + (negative ? 1 : 0), ends[positionAt]);
      if (position < 0 || starts[starts.length - 1] == ends[starts.length - 1]) {
        throw error(
            "expected the columns "
                + String.join(", ", columns)
                + ", with a whole number for POS; write the fileset again");
      }
      // PLINK writes 0 for a position or an allele that it does not know.
      position = negative || position == 0 ? -1 : position;
      String written = text(alternatesAt);
      alternates = SiteText.alternates(written.equals("0") ? "." : written, this::error);
    }

    private void split(int from) {
      byte[] line = lines.buffer();
      int end = lines.end();
      for (int column = 0, at = from; column < starts.length; column++) {
        starts[column] = at;
        at = Bytes.indexOf(line, ' ', at, Bytes.indexOf(line, '\t', at, end));
        ends[column] = at;
        while (at < end && (line[at] == ' ' || line[at] == '\t')) {
          at++;
        }
      }
    }

    private String text(int column) {
      return Bytes.text(lines.buffer(), starts[column], ends[column]);
    }

    @Override
    public String ids() {
      return text(idAt);
    }

    @Override
    public String reference() {
      return text(referenceAt);
    }

    @Override
    public boolean passesFilter() {
      return filterAt < 0 || SiteText.passes(lines.buffer(), starts[filterAt], ends[filterAt]);
    }

    @Override
    public @Nullable String info(String key, int earlier) {
      return infoAt < 0
          ? null
          : SiteText.info(lines.buffer(), starts[infoAt], ends[infoAt], key, earlier);
    }

    @Override
    public Calls calls() {
      return calls;
    }

    @Override
    public BadInputException error(String problem) {
      return BadInputException.at(path + lines.place(), problem);
    }

    @Override
    public void close() throws IOException {
      lines.close();
    }
  }
}
