package dev.rvplan.formats;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The contigs of one of PLINK's tables, which have no header to declare them.
 *
 * @param values the distinct first words of the lines that are not comments, up to a limit
 * @param lines how many lines are neither empty nor comments
 * @param offsets in a plain file, that of every {@link #STRIDE}th such line
 */
record FirstColumn(List<String> values, long lines, LongArrayList offsets) {
  static final int STRIDE = 4096;
  private static final int MOST_VALUES = 10_000;

  static FirstColumn of(String path, Compression compression) throws IOException {
    Set<String> values = new LinkedHashSet<>();
    long count = 0;
    LongArrayList offsets = new LongArrayList();
    byte[] last = new byte[0];
    try (LineReader lines =
        new LineReader(
            path, compression, new Slice(0, Long.MAX_VALUE, 0, false), VcfFile.LINE_ALLOWANCE)) {
      while (lines.advance()) {
        byte[] line = lines.buffer();
        int start = content(lines);
        if (start < 0) {
          continue;
        }
        if (count++ % STRIDE == 0) {
          offsets.add(lines.offset());
        }
        int end = Bytes.indexOf(line, ' ', start, Bytes.indexOf(line, '\t', start, lines.end()));
        if (values.size() < MOST_VALUES && !Arrays.equals(line, start, end, last, 0, last.length)) {
          last = Arrays.copyOfRange(line, start, end);
          values.add(Bytes.text(line, start, end));
        }
      }
    } catch (DamagedData e) {
      throw e.at("");
    }
    return new FirstColumn(List.copyOf(values), count, offsets);
  }

  /**
   * Where the line's first word starts, past any byte-order mark; −1 if it is empty or a comment.
   */
  static int content(LineReader lines) {
    byte[] line = lines.buffer();
    int start = lines.start();
    while (start < lines.end() && line[start] <= ' ') {
      start++;
    }
    return start < lines.end() && line[start] != '#' ? start : -1;
  }
}
