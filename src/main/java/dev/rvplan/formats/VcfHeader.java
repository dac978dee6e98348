package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Names;
import dev.rvplan.common.Words;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/**
 * What the text at the top of a VCF or BCF file declares.
 *
 * @param columnSum the checksum of the {@code #CHROM} line, which a file made by joining others may
 *     repeat
 * @param infoKeys each INFO key and its declaration
 * @param notes the first lines that declare nothing, and the first contig's
 * @param strings BCF's dictionary of FILTER, INFO and FORMAT keys
 * @param contigs BCF's dictionary of contigs
 */
record VcfHeader(
    long columnSum,
    List<String> samples,
    Map<String, InfoField> infoKeys,
    List<String> notes,
    Map<Integer, String> strings,
    Map<Integer, String> contigs) {
  private static final int FIXED_COLUMNS = 9;
  private static final int LONGEST_NAME = 4096;
  private static final int MOST_META_LINES = 5_000_000;
  private static final int MOST_NOTES = 2000;
  private static final int LONGEST_NOTE = 4096;
  private static final Pattern DECLARATION =
      Pattern.compile("##(INFO|FORMAT|FILTER|contig)=<(?:.*?,)??ID=([^,>]+)");
  private static final Pattern INDEX = Pattern.compile(",IDX=(\\d{1,9})>\\s*$");

  /** Opens the header text anew. */
  interface Source {
    InputStream open() throws IOException;
  }

  /** Reads twice: first only to measure, so that a header past the limits is never held. */
  static VcfHeader read(String path, Source source) throws IOException {
    return read(path, source, true);
  }

  /** The same for a pvar too, which need not have VCF's columns and has no samples. */
  static VcfHeader read(String path, Source source, boolean vcf) throws IOException {
    try (InputStream in = source.open()) {
      measure(path, in);
    }
    Map<String, InfoField> infoKeys = new LinkedHashMap<>();
    List<String> notes = new ArrayList<>();
    Map<String, Integer> strings = new HashMap<>(Map.of("PASS", 0));
    Map<String, Integer> contigs = new HashMap<>();
    try (InputStream in = source.open()) {
      byte[] bytes = nextLine(in);
      for (;
          !Bytes.text(bytes, 0, Math.min(6, bytes.length)).equals("#CHROM");
          bytes = nextLine(in)) {
        String line = Bytes.text(bytes, 0, bytes.length);
        Matcher declared = DECLARATION.matcher(line);
        boolean declares = declared.lookingAt();
        if (notes.size() < MOST_NOTES
            && (!declares || (contigs.isEmpty() && declared.group(1).equals("contig")))) {
          notes.add(line.substring(0, Math.min(line.length(), LONGEST_NOTE)));
        }
        if (declares) {
          Map<String, Integer> dictionary = declared.group(1).equals("contig") ? contigs : strings;
          Matcher index = INDEX.matcher(line);
          dictionary.putIfAbsent(
              declared.group(2),
              index.find() ? Integer.parseInt(index.group(1)) : dictionary.size());
          if (declared.group(1).equals("INFO")) {
            infoKeys.put(declared.group(2), InfoField.declaredBy(declared.group(2), line));
          }
        }
      }
      return new VcfHeader(
          sum(bytes, 0, bytes.length),
          vcf ? samples(path, bytes) : List.of(),
          infoKeys,
          notes,
          invert(strings),
          invert(contigs));
    }
  }

  static long sum(byte[] line, int from, int to) {
    CRC32 checksum = new CRC32();
    checksum.update(line, from, to - from);
    return checksum.getValue();
  }

  private static Names samples(String path, byte[] line) {
    int end = line.length;
    while (Character.isWhitespace(line[end - 1])) {
      end--;
    }
    Names columns = new Names();
    Names samples = new Names();
    for (int at = 0; at <= end; ) {
      int tab = Bytes.indexOf(line, '\t', at, end);
      (columns.size() < FIXED_COLUMNS ? columns : samples).append(line, at, tab);
      at = tab + 1;
    }
    if (columns.size() < FIXED_COLUMNS - 1
        || !columns.get(4).equals("ALT")
        || (columns.size() == FIXED_COLUMNS && !columns.get(8).equals("FORMAT"))) {
      throw BadInputException.at(
          path,
          "the #CHROM line lacks the fixed columns; it must hold CHROM, POS, ID, REF, ALT, QUAL,"
              + " FILTER, INFO and, before any samples, FORMAT, separated by tabs");
    }
    return samples;
  }

  private static void measure(String path, InputStream in) throws IOException {
    for (int line = 1; line <= MOST_META_LINES; line++) {
      StringBuilder start = new StringBuilder();
      int run = 0;
      int tabs = 0;
      boolean columns = false;
      int next = in.read();
      for (; next > 0 && next != '\n'; next = in.read()) {
        if (start.length() < 6 && next < 0x80 && next != '\r') {
          columns = "#CHROM".contentEquals(start.append((char) next));
        }
        run = columns && next == '\t' ? 0 : run + 1;
        tabs += columns && next == '\t' ? 1 : 0;
        VariantFile.checkSamples(path, tabs + 1L - FIXED_COLUMNS);
        if (run > (columns ? LONGEST_NAME : VcfFile.LINE_ALLOWANCE)) {
          throw BadInputException.at(
              path + ", line " + line,
              (columns
                      ? "a sample's name is longer than the limit of 4,096 bytes"
                      : "the line is longer than the limit of 16 MiB")
                  + "; check that the file has tabs and line feeds");
        }
      }
      if (columns) {
        return;
      }
      if (next <= 0 || (start.length() > 0 && start.charAt(0) != '#')) {
        throw BadInputException.at(
            path + ", line " + line,
            "the header ends without its #CHROM line; the file is cut short, or that line must be"
                + " put back");
      }
    }
    throw BadInputException.at(
        path,
        "the header passes the limit of "
            + Words.count(MOST_META_LINES)
            + " lines; remove unused ones");
  }

  private static byte[] nextLine(InputStream in) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    int next = in.read();
    if (next < 0) {
      throw new EOFException("the header changed while it was read");
    }
    for (; next > 0 && next != '\n'; next = in.read()) {
      if (next != '\r' && (line.size() > 0 || next < 0x80)) {
        line.write(next);
      }
    }
    return line.toByteArray();
  }

  private static Map<Integer, String> invert(Map<String, Integer> dictionary) {
    Map<Integer, String> inverse = new HashMap<>();
    dictionary.forEach((name, index) -> inverse.put(index, name));
    return inverse;
  }
}
