package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Scans the sample columns of a VCF line. This is the hot path: it compares machine words with the
 * pattern of reference calls, and looks at single bytes only where they differ.
 */
final class GenotypeText {
  private static final int MOST_PLOIDY = 64;

  /** Two samples of {@code 0?0} and a tab, with the separators left as zeros. */
  private static final long TWO_REFERENCE_CALLS = 0x0930003009300030L;

  private static final long SEPARATOR_BYTES = 0x0000010000000100L;

  /** The bits in which an allele of 1 differs from an allele of 0. */
  private static final long FIRST_ALT_BITS = 0x0001000100010001L;

  private static final int UNPHASED_REFERENCE = '0' | '/' << 8 | '0' << 16 | ':' << 24;
  private static final int PHASED_REFERENCE = '0' | '|' << 8 | '0' << 16 | ':' << 24;

  private final List<String> samples;
  private final CallFloor floor;
  private final Function<String, BadInputException> errors;
  private final Calls calls;
  private byte[] line = new byte[0];
  private int end;
  private int alternates;
  private byte[] format = new byte[0];
  private int genotypeField = -1;
  private int depthField;
  private int qualityField;
  private int lastField;

  /** Set only for a FORMAT that has uncommon fields. */
  private @Nullable SampleFields uncommon;

  private boolean regular;
  private int ploidy;
  private int number;

  GenotypeText(List<String> samples, CallFloor floor, Function<String, BadInputException> errors) {
    this.samples = samples;
    this.floor = floor;
    this.errors = errors;
    calls = new Calls(samples.size());
  }

  /** The calls, or null if FORMAT has no GT. The number of samples is checked either way. */
  @Nullable Calls parse(
      byte[] bytes, int formatStart, int start, int lineEnd, int alts, boolean unterminated) {
    line = bytes;
    end = lineEnd;
    alternates = alts;
    readFormat(formatStart, start - 1);
    calls.clear();
    // A closing tab makes the last sample like the others, and stops every search.
    byte closing = line[end];
    line[end] = '\t';
    regular =
        format.length == 2
            && genotypeField == 0
            && end - start == 4 * samples.size() - 1
            && scanFixedWidth(start);
    try {
      if (!regular) {
        calls.clear();
        scanFields(start);
      }
    } finally {
      line[end] = closing;
    }
    if (unterminated && !regular) {
      checkLastSample(start);
    }
    return genotypeField < 0 ? null : calls;
  }

  boolean isRegular() {
    return regular;
  }

  private void readFormat(int from, int to) {
    if (!Arrays.equals(line, from, to, format, 0, format.length)) {
      format = Arrays.copyOfRange(line, from, to);
      SampleFields fields =
          SampleFields.of(List.of(Bytes.text(line, from, to).split(":", -1)), floor);
      genotypeField = fields.genotype();
      depthField = fields.depth();
      qualityField = fields.quality();
      lastField = Math.max(genotypeField, Math.max(depthField, qualityField));
      uncommon = fields.hasUncommon() ? fields : null;
    }
  }

  /** Reads samples of exactly four bytes each, two at a time. False if any is of another shape. */
  private boolean scanFixedWidth(int start) {
    byte[] bytes = line;
    byte separator = bytes[start + 1];
    if (separator != '|' && separator != '/') {
      return false;
    }
    calls.pack();
    long reference = TWO_REFERENCE_CALLS | SEPARATOR_BYTES * separator;
    int blocksEnd = start + (samples.size() & ~7) * 4;
    for (int at = start; at < blocksEnd; at += 32) {
      long a = Bytes.int64(bytes, at) ^ reference;
      long b = Bytes.int64(bytes, at + 8) ^ reference;
      long c = Bytes.int64(bytes, at + 16) ^ reference;
      long d = Bytes.int64(bytes, at + 24) ^ reference;
      long any = a | b | c | d;
      if (any == 0) {
        continue;
      }
      int column = (at - start) >> 2;
      if ((any & ~FIRST_ALT_BITS) == 0) {
        calls.addFirstAlts(column, gather(a) | gather(b) << 4 | gather(c) << 8 | gather(d) << 12);
      } else if (!addFixedWidth(start, column, column + 8)) {
        return false;
      }
    }
    return addFixedWidth(start, samples.size() & ~7, samples.size());
  }

  /** Moves bits 0, 16, 32 and 48 to bits 0 to 3. */
  private static int gather(long bits) {
    return (int) (bits * 0x0001000200040008L >>> 48) & 0xF;
  }

  private boolean addFixedWidth(int start, int fromColumn, int toColumn) {
    for (int column = fromColumn; column < toColumn; column++) {
      int at = start + 4 * column;
      if ((line[at + 1] != '|' && line[at + 1] != '/')
          || line[at + 3] != '\t'
          || !addDigit(column, 0, line[at])
          || !addDigit(column, 1, line[at + 2])) {
        return false;
      }
    }
    return true;
  }

  private boolean addDigit(int column, int chromosome, byte digit) {
    int allele = digit == '.' ? Calls.MISSING : digit - '0';
    calls.addAt(column, chromosome, allele);
    return digit == '.' || (allele >= 0 && allele <= Math.min(9, alternates));
  }

  private void scanFields(int start) {
    byte[] bytes = line;
    int count = samples.size();
    if (depthField >= 0) {
      calls.noteDepths();
    }
    int at = start;
    for (int column = 0; column < count; column++) {
      if (at > end) {
        throw wrongCount(start);
      }
      at = genotypeField < 0 ? at : readSample(column, at);
      long tabs = Bytes.matches(Bytes.int64(bytes, at), '\t');
      while (tabs == 0) {
        at += 8;
        tabs = Bytes.matches(Bytes.int64(bytes, at), '\t');
      }
      at += (Long.numberOfTrailingZeros(tabs) >>> 3) + 1;
    }
    if (at <= end && !Bytes.text(bytes, at, end).isBlank()) {
      throw wrongCount(start);
    }
  }

  /** Reads the fields that matter, and returns an index at or before the sample's closing tab. */
  private int readSample(int column, int start) {
    byte[] bytes = line;
    int first = calls.size();
    int depth = -1;
    int quality = -1;
    int at = start;
    int field = 0;
    int head = Bytes.int32(bytes, at);
    ploidy = 0;
    if (genotypeField == 0 && (head == UNPHASED_REFERENCE || head == PHASED_REFERENCE)) {
      ploidy = 2;
      at += 4;
      field = 1;
    }
    for (; field <= lastField; field++) {
      if (field == genotypeField) {
        at = readGenotype(column, at);
      } else if (field == depthField) {
        at = readNumber(column, at, "DP");
        depth = number;
      } else if (field == qualityField) {
        at = readNumber(column, at, "GQ");
        quality = number;
      } else {
        at = fieldEnd(at);
      }
      if (bytes[at] == '\t') {
        break;
      }
      at++;
    }
    if (ploidy == 0) {
      addUncalled(column);
    }
    if (uncommon != null) {
      depth = applyUncommon(uncommon, start, column, first, depth);
    }
    calls.screen(column, first, ploidy, depth, quality, floor);
    return at;
  }

  private int applyUncommon(SampleFields fields, int start, int column, int first, int depth) {
    return fields.applyUncommon(
        field -> fieldText(start, field),
        calls,
        new SampleFields.Genotype(column, first, ploidy, depth, alternates),
        problem -> errors.apply("sample " + Words.quote(samples.get(column)) + problem));
  }

  /** One field of the sample that starts here; empty if the sample ends before it. */
  private String fieldText(int start, int field) {
    int at = start;
    for (int passed = 0; passed < field; passed++) {
      at = fieldEnd(at);
      if (line[at++] == '\t') {
        return "";
      }
    }
    return Bytes.text(line, at, fieldEnd(at));
  }

  private int fieldEnd(int from) {
    for (int at = from; ; at += 8) {
      long word = Bytes.int64(line, at);
      long found = Bytes.matches(word, ':') | Bytes.matches(word, '\t');
      if (found != 0) {
        return at + (Long.numberOfTrailingZeros(found) >>> 3);
      }
    }
  }

  private int readGenotype(int column, int start) {
    byte[] bytes = line;
    if (bytes[start] == ':' || bytes[start] == '\t') {
      return start;
    }
    int at = bytes[start] == '/' || bytes[start] == '|' ? start : start - 1;
    do {
      int from = ++at;
      int allele = 0;
      for (; bytes[at] >= '0' && bytes[at] <= '9' && allele <= alternates; at++) {
        allele = 10 * allele + bytes[at] - '0';
      }
      if (at == from && bytes[at] == '.') {
        allele = Calls.MISSING;
        at++;
      }
      if (at == from || allele > alternates || ploidy == MOST_PLOIDY) {
        throw badGenotype(column, start);
      }
      calls.addAt(column, ploidy++, allele);
    } while (bytes[at] == '/' || bytes[at] == '|');
    if (bytes[at] != ':' && bytes[at] != '\t') {
      throw badGenotype(column, start);
    }
    if (ploidy == 1) {
      calls.add(column, Calls.ABSENT);
    }
    return at;
  }

  private void addUncalled(int column) {
    ploidy = 1;
    calls.add(column, Calls.MISSING);
    calls.add(column, Calls.ABSENT);
  }

  /**
   * Sets {@link #number}, to −1 for no value. A float is rounded down, whatever the header says.
   */
  private int readNumber(int column, int start, String key) {
    byte[] bytes = line;
    int value = 0;
    int at = start;
    for (; bytes[at] >= '0' && bytes[at] <= '9' && value < 100_000_000; at++) {
      value = 10 * value + bytes[at] - '0';
    }
    if (bytes[at] == ':' || bytes[at] == '\t') {
      number = at == start ? -1 : value;
      return at;
    }
    at = fieldEnd(at);
    number =
        at == start + 1 && bytes[start] == '.'
            ? -1
            : oddNumber(column, Bytes.text(bytes, start, at), key);
    return at;
  }

  private int oddNumber(int column, String text, String key) {
    try {
      double value =
          text.equalsIgnoreCase("nan")
              ? -1
              : text.equalsIgnoreCase("inf") ? 1e9 : Double.parseDouble(text);
      return value >= 0 ? (int) Math.min(value, 1e9) : -1;
    } catch (NumberFormatException e) {
      throw errors.apply(
          "sample "
              + Words.quote(samples.get(column))
              + " has "
              + key
              + " "
              + Words.quote(text)
              + "; it must be a number or '.'");
    }
  }

  /** A file may lack its last line feed, but then its last sample must look like the one before. */
  private void checkLastSample(int start) {
    String[] fields = Bytes.text(line, start, end).split("\t", -1);
    int last = fields.length - 1;
    if (genotypeField >= 0
        && last > 0
        && fields[last].split("[:/|]", -1).length < fields[last - 1].split("[:/|]", -1).length) {
      throw errors.apply(
          "the file ends inside the last sample, without a line feed; copy it again, or end the"
              + " line if it is whole");
    }
  }

  private BadInputException badGenotype(int column, int start) {
    return errors.apply(
        "sample "
            + Words.quote(samples.get(column))
            + " has the genotype "
            + Words.quote(Bytes.text(line, start, fieldEnd(start)))
            + "; alleles must be '.' or numbers from 0 to "
            + alternates
            + ", joined by / or |, so correct the record or write the file again");
  }

  private BadInputException wrongCount(int start) {
    long found = 1 + IntStream.range(start, end).filter(at -> line[at] == '\t').count();
    return errors.apply(
        "the record has "
            + found
            + " samples, but the header names "
            + samples.size()
            + "; the file is cut short or damaged, so write it again");
  }
}
