package dev.rvplan.formats;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The contigs of one of PLINK's tables, which have no header to declare them.
 *
 * @param values the distinct first words of the lines that are not comments, up to a limit
 * @param lines how many lines are not empty
 */
record FirstColumn(List<String> values, long lines) {
  private static final int MOST_VALUES = 10_000;

  static FirstColumn of(String path, Compression compression) throws IOException {
    Set<String> values = new LinkedHashSet<>();
    long count = 0;
    byte[] last = new byte[0];
    try (LineReader lines =
        new LineReader(
            path, compression, new Slice(0, Long.MAX_VALUE, 0, false), VcfFile.LINE_ALLOWANCE)) {
      while (lines.advance()) {
        byte[] line = lines.buffer();
        int start = lines.start();
        count += lines.end() > start ? 1 : 0;
        while (start < lines.end() && line[start] <= ' ') {
          start++;
        }
        int end = Bytes.indexOf(line, ' ', start, Bytes.indexOf(line, '\t', start, lines.end()));
        if (end > start
            && line[start] != '#'
            && values.size() < MOST_VALUES
            && !Arrays.equals(line, start, end, last, 0, last.length)) {
          last = Arrays.copyOfRange(line, start, end);
          values.add(Bytes.text(line, start, end));
        }
      }
    } catch (DamagedData e) {
      throw e.at("");
    }
    return new FirstColumn(List.copyOf(values), count);
  }
}
