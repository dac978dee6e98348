package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The current record of a BCF file, decoded from its typed values. */
final class BcfRecord extends VariantRecord {
  private static final int INT8 = 1;
  private static final int INT16 = 2;
  private static final int INT32 = 3;
  private static final int FLOAT = 5;
  private static final int CHAR = 7;
  private static final int MISSING = Integer.MIN_VALUE;
  private static final int VECTOR_END = Integer.MIN_VALUE + 1;
  private static final int FLOAT_MISSING = 0x7F800001;

  /** Four diploid reference calls, once the phase bit of each allele is cleared. */
  private static final long FOUR_REFERENCE_CALLS = 0x0202020202020202L;

  private static final long LOW_BITS = 0x0101010101010101L;
  private static final long WITHOUT_PHASE = 0xFEFEFEFEFEFEFEFEL;

  /** So many values of one type, for the record or for each sample. */
  private record Vector(int type, int length, int start) {
    int width() {
      return BcfRecord.width(type);
    }

    Vector of(int sample) {
      return new Vector(type, length, start + sample * length * width());
    }
  }

  private final String path;
  private final VcfHeader header;
  private final CallFloor floor;
  private final Calls calls;
  private ByteBuffer bytes = ByteBuffer.allocate(0);

  private Vector ids = new Vector(CHAR, 0, 0);
  private List<String> alleles = List.of();
  private boolean passes;
  private int infoStart;
  private int infoCount;
  private boolean hasCalls;

  BcfRecord(String path, VcfHeader header, CallFloor floor) {
    this.path = path;
    this.header = header;
    this.floor = floor;
    calls = new Calls(header.samples().size());
  }

  /** The bytes of one value of a type. */
  static int width(int type) {
    return type == INT16 ? 2 : type == INT32 || type == FLOAT ? 4 : type == 0 ? 0 : 1;
  }

  void parse(ByteBuffer record, int sharedLength) {
    bytes = record;
    try {
      parseSite();
      int samples = record.getInt(20) & 0xFFFFFF;
      if (samples != header.samples().size()) {
        throw error(
            "the record has "
                + samples
                + " samples, but the header names "
                + header.samples().size()
                + "; write the file again");
      }
      bytes.position(sharedLength);
      parseSamples(record.getInt(20) >>> 24, samples);
    } catch (BadInputException e) {
      throw e;
    } catch (BufferUnderflowException | IndexOutOfBoundsException | IllegalArgumentException e) {
      throw new DamagedData(path, "a record's fields do not fit its length");
    }
  }

  private void parseSite() {
    String name = header.contigs().get(bytes.getInt(0));
    int alleleCount = bytes.getInt(16) >>> 16;
    if (name == null || alleleCount == 0) {
      throw new DamagedData(path, "a record has no alleles, or a contig that the header lacks");
    }
    contig = name;
    position = bytes.getInt(4) + 1L;
    infoCount = bytes.getInt(16) & 0xFFFF;
    bytes.position(24);
    ids = vector(1);
    alleles = new ArrayList<>(alleleCount);
    for (int i = 0; i < alleleCount; i++) {
      alleles.add(text(vector(1)));
    }
    alternates = alleles.subList(1, alleleCount);
    Vector filters = vector(1);
    passes = filters.length() == 0 || (filters.length() == 1 && integer(filters, 0) == 0);
    infoStart = bytes.position();
    for (int i = 0; i < 2 * infoCount; i++) {
      vector(1);
    }
  }

  private void parseSamples(int count, int samples) {
    List<String> keys = new ArrayList<>(count);
    List<Vector> vectors = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      keys.add(header.strings().getOrDefault(integer(vector(1), 0), ""));
      vectors.add(vector(samples));
    }
    SampleFields fields = SampleFields.of(keys, floor);
    calls.clear();
    hasCalls = fields.genotype() >= 0 && samples > 0;
    if (!hasCalls) {
      return;
    }
    if (fields.depth() >= 0) {
      calls.noteDepths();
    }
    Vector genotypes = vectors.get(fields.genotype());
    Vector depths = fields.depth() < 0 ? null : vectors.get(fields.depth());
    Vector qualities = fields.quality() < 0 ? null : vectors.get(fields.quality());
    boolean uncommon = fields.hasUncommon();
    boolean plain =
        genotypes.type() == INT8
            && genotypes.length() == 2
            && depths == null
            && qualities == null
            && !uncommon;
    if (plain) {
      addPlain(genotypes, samples);
      return;
    }
    for (int column = 0; column < samples; column++) {
      int first = calls.size();
      int ploidy = addGenotype(genotypes, column);
      int depth = number(depths, column);
      if (uncommon) {
        int sample = column;
        depth =
            fields.applyUncommon(
                field -> text(vectors.get(field).of(sample)),
                calls,
                new SampleFields.Genotype(column, first, ploidy, depth, alleles.size() - 1),
                problem -> error("sample " + Words.quote(header.samples().get(sample)) + problem));
      }
      calls.screen(column, first, ploidy, depth, number(qualities, column), floor);
    }
  }

  /**
   * Diploid calls of one byte an allele, four at a time. The reference is written 2 and the first
   * ALT 4, which differ in two bits.
   */
  private void addPlain(Vector genotypes, int samples) {
    calls.pack();
    byte[] array = bytes.array();
    for (int column = 0; column < samples; column += 4) {
      long differences =
          column + 4 > samples
              ? -1
              : Bytes.int64(array, genotypes.start() + 2 * column) & WITHOUT_PHASE
                  ^ FOUR_REFERENCE_CALLS;
      long first = differences >>> 1 & LOW_BITS;
      if (differences != 6 * first) {
        for (int one = column; one < Math.min(samples, column + 4); one++) {
          addGenotype(genotypes, one);
        }
      } else if (first != 0) {
        calls.addFirstAlts(column, (int) (first * 0x0102040810204080L >>> 56));
      }
    }
  }

  private int addGenotype(Vector genotypes, int column) {
    int ploidy = 0;
    // BCF packs GT alone; LGT stays text.
    String[] written =
        genotypes.type() == CHAR
            ? text(genotypes.of(column)).replaceFirst("^[/|]", "").split("[/|]", -1)
            : null;
    for (; ploidy < (written == null ? genotypes.length() : written.length); ploidy++) {
      int value =
          written == null
              ? integer(genotypes, column * genotypes.length() + ploidy)
              : packed(written[ploidy]);
      if (value == VECTOR_END) {
        break;
      }
      int allele = value == MISSING ? Calls.MISSING : (value >> 1) - 1;
      if (allele < Calls.MISSING || allele >= Math.max(2, alleles.size())) {
        throw error(
            "sample "
                + Words.quote(header.samples().get(column))
                + " has allele "
                + allele
                + ", but the record has "
                + (alleles.size() - 1)
                + " ALT alleles; write the file again");
      }
      calls.addAt(column, ploidy, allele);
    }
    if (ploidy == 0) {
      calls.add(column, Calls.MISSING);
    }
    if (ploidy <= 1) {
      calls.add(column, Calls.ABSENT);
    }
    return Math.max(1, ploidy);
  }

  private static int packed(String allele) {
    return allele.isEmpty() || allele.equals(".") ? MISSING : (Integer.parseInt(allele) + 1) << 1;
  }

  private int number(@Nullable Vector values, int column) {
    if (values == null || values.length() == 0 || values.type() == CHAR) {
      return -1;
    }
    int value = integer(values, column * values.length());
    double number = values.type() == FLOAT ? Float.intBitsToFloat(value) : value;
    return number >= 0 ? (int) Math.min(number, 1e9) : -1;
  }

  /** Reads a type descriptor, and steps over its values. */
  private Vector vector(int repeats) {
    int descriptor = bytes.get() & 0xFF;
    int length = descriptor >> 4;
    if (length == 15) {
      Vector size = new Vector(bytes.get() & 0xF, 1, bytes.position());
      length = integer(size, 0);
      bytes.position(size.start() + size.width());
    }
    Vector vector =
        new Vector(descriptor & 0xF, (descriptor & 0xF) == 0 ? 0 : length, bytes.position());
    long size = (long) vector.length() * vector.width() * repeats;
    if (length < 0 || size > bytes.remaining()) {
      throw new BufferUnderflowException();
    }
    bytes.position(vector.start() + (int) size);
    return vector;
  }

  /** A value widened to 32 bits, with its marks for missing and for the end widened too. */
  private int integer(Vector vector, int index) {
    int at = vector.start() + index * vector.width();
    int value =
        vector.width() == 4
            ? bytes.getInt(at)
            : vector.width() == 2 ? bytes.getShort(at) : bytes.get(at);
    int least =
        vector.width() == 4 ? MISSING : vector.width() == 2 ? Short.MIN_VALUE : Byte.MIN_VALUE;
    return value == least ? MISSING : value == least + 1 ? VECTOR_END : value;
  }

  private String text(Vector vector) {
    if (vector.type() == CHAR) {
      return Bytes.text(
          bytes.array(),
          vector.start(),
          Bytes.indexOf(bytes.array(), '\0', vector.start(), vector.start() + vector.length()));
    }
    StringJoiner values = new StringJoiner(",");
    for (int i = 0; i < vector.length(); i++) {
      int value = integer(vector, i);
      if (vector.type() == FLOAT ? value != FLOAT_MISSING + 1 : value != VECTOR_END) {
        boolean missing = value == (vector.type() == FLOAT ? FLOAT_MISSING : MISSING);
        values.add(
            missing
                ? "."
                : vector.type() == FLOAT
                    ? Float.toString(Float.intBitsToFloat(value))
                    : Integer.toString(value));
      }
    }
    return values.toString();
  }

  String lastPlace() {
    return contig.isEmpty() ? "" : ", at or after the record at " + contig + ":" + position;
  }

  @Override
  public String ids() {
    return text(ids);
  }

  @Override
  public String reference() {
    return alleles.get(0);
  }

  @Override
  public boolean passesFilter() {
    return passes;
  }

  @Override
  public @Nullable String info(String key, int earlier) {
    int passed = 0;
    bytes.position(infoStart);
    for (int i = 0; i < infoCount; i++) {
      Vector name = vector(1);
      Vector value = vector(1);
      if (name.length() > 0
          && key.equals(header.strings().get(integer(name, 0)))
          && passed++ == earlier) {
        return text(value);
      }
    }
    return null;
  }

  @Override
  public @Nullable Calls calls() {
    return hasCalls ? calls : null;
  }

  @Override
  public BadInputException error(String problem) {
    return BadInputException.at(path + ", record " + contig + ":" + position, problem);
  }
}
