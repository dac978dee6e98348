package dev.rvplan.formats;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Decodes a pgen record's hard calls: its main track, and the one for further ALT alleles. Phase
 * and dosage come after those, and are not read.
 */
final class PgenRecord {
  private static final int PLAIN = 0;
  private static final int ONE_BIT = 1;
  private static final int RELATIVE_INVERTED = 3;
  private static final int SPARSE = 4;
  private static final int MULTIALLELIC = 8;
  private static final int LATER_TRACKS = 0xF0;
  private static final int NO_PATCHES = 15;
  private static final int GROUP = 64;

  private final String path;
  private final int samples;
  private final int idBytes;
  private final Genotypes base;
  private final Genotypes derived;
  private final IntArrayList changes = new IntArrayList();
  private Genotypes current;
  private boolean hasBase;
  private byte[] bytes = new byte[0];
  private int at;
  private int length;
  private int type;

  PgenRecord(String path, int samples) {
    this.path = path;
    this.samples = samples;
    idBytes = samples < 1 << 8 ? 1 : samples < 1 << 16 ? 2 : 3;
    base = new Genotypes(samples);
    derived = new Genotypes(samples);
    current = base;
  }

  /** Whether a record of this type is LD-compressed. */
  static boolean isRelative(int type) {
    return (type & 6) == 2;
  }

  /**
   * A bed writes 3, 2 and 0 for 0, 1 and 2 copies, and 1 for no call. The array must reach a word
   * past the record.
   */
  void decodeBed(byte[] row) {
    for (int word = 0; word < base.words.length; word++) {
      long inverted = ~Bytes.int64(row, 8 * word);
      base.words[word] = inverted ^ (inverted >>> 1 & Calls.FIRSTS);
    }
    base.finishPacking();
  }

  /** Reads the main track. The array must reach a word past the record. */
  void decode(byte[] record, int recordLength, int recordType) {
    bytes = record;
    length = recordLength;
    type = recordType;
    at = 0;
    int storage = type & 7;
    current = isRelative(type) ? derived : base;
    require(storage != 5 && (hasBase || !isRelative(type)));
    hasBase = true;
    if (storage == SPARSE) {
      base.packed = false;
      readList(base.entries, true);
    } else if (storage == PLAIN) {
      take((samples + 3) / 4);
      Arrays.setAll(base.words, word -> Bytes.int64(bytes, 8 * word));
      base.finishPacking();
    } else if (isRelative(type)) {
      derived.derive(base, readList(changes, true), storage == RELATIVE_INVERTED);
    } else {
      if (storage == ONE_BIT) {
        readOneBit();
      } else {
        base.fill(storage & 3);
      }
      base.patch(readList(changes, true));
    }
  }

  /**
   * A bit for each person chooses between the two commonest values, of which a byte gives the lower
   * and the difference.
   */
  private void readOneBit() {
    int code = bytes[take(1)] & 0xFF;
    require((code >> 2) + (code & 3) <= 3 && (code & 3) > 0);
    int start = take((samples + 7) / 8);
    for (int word = 0; word < base.words.length; word++) {
      long bits = Integer.toUnsignedLong(Bytes.int32(bytes, start + 4 * word));
      bits = (bits | bits << 16) & 0x0000FFFF0000FFFFL;
      bits = (bits | bits << 8) & 0x00FF00FF00FF00FFL;
      bits = (bits | bits << 4) & 0x0F0F0F0F0F0F0F0FL;
      bits = (bits | bits << 2) & 0x3333333333333333L;
      base.words[word] =
          (code >> 2) * Calls.FIRSTS + (code & 3) * ((bits | bits << 1) & Calls.FIRSTS);
    }
    base.finishPacking();
  }

  /**
   * A difflist, as entries of {@link Genotypes}: each group's first column, the groups' sizes, the
   * values, and the steps between columns.
   */
  private IntArrayList readList(IntArrayList into, boolean valued) {
    int count = varint();
    require(count <= samples);
    into.size(count);
    int[] entries = into.elements();
    int groups = (count + GROUP - 1) / GROUP;
    int firsts = take(groups * idBytes + Math.max(0, groups - 1));
    int values = take(valued ? (count + 3) / 4 : 0);
    for (int index = 0, column = -1; index < count; index++) {
      int next =
          index % GROUP == 0
              ? (int) Bytes.unsigned(bytes, firsts + index / GROUP * idBytes, idBytes)
              : column + varint();
      require(next > column && next < samples);
      column = next;
      entries[index] = 4 * column + (valued ? field(values, index, 2) : 0);
    }
    return into;
  }

  private int varint() {
    int value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes[take(1)];
      require(shift < 28);
      value |= (next & 0x7F) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  /** Steps over so many bytes, and returns where they start. */
  private int take(int count) {
    require(count <= length - at);
    at += count;
    return at - count;
  }

  /** One of an array of numbers that have so many bits each. */
  private int field(int start, int index, int bits) {
    return bits == 0
        ? 0
        : bits >= 8
            ? (int) Bytes.unsigned(bytes, start + index * (bits / 8), bits / 8)
            : bytes[start + index * bits / 8] >> index * bits % 8 & (1 << bits) - 1;
  }

  private void require(boolean holds) {
    if (!holds) {
      throw new DamagedData(
          path,
          "a record is corrupt, or does not fit the alleles that the table of variants lists");
    }
  }

  void toCalls(int alternates, Calls calls) {
    if ((type & MULTIALLELIC) != 0) {
      addPatched(alternates, calls);
    } else if (current.packed) {
      calls.pack(current.words);
    } else {
      calls.clear();
      for (int index = 0; index < current.entries.size(); index++) {
        add(current.entries.getInt(index), 1, 1, calls);
      }
    }
    require(at == length || (type & LATER_TRACKS) != 0);
  }

  private static void add(int entry, int first, int second, Calls calls) {
    int value = entry & 3;
    if (value > 0) {
      calls.add(entry >> 2, value == 3 ? Calls.MISSING : first);
    }
    if (value > 1) {
      calls.add(entry >> 2, value == 3 ? Calls.MISSING : second);
    }
  }

  /**
   * The main track takes every ALT for the first. Two sets of patches then name the others, for
   * those with one ALT allele and with two.
   */
  private void addPatched(int alternates, Calls calls) {
    require(alternates > 1);
    IntArrayList entries = current.listed();
    int formats = bytes[take(1)] & 0xFF;
    BitSet single = patched(entries, 1, formats & 0xF);
    int singleBits = alternates == 2 ? 0 : bitsFor(alternates - 2);
    int singles = take((single.cardinality() * singleBits + 7) / 8);
    BitSet paired = patched(entries, 2, formats >> 4);
    int pairBits = bitsFor(alternates - 1);
    int pairs = take((paired.cardinality() * (alternates == 2 ? 1 : 2 * pairBits) + 7) / 8);
    calls.clear();
    for (int index = 0, singlesRead = 0, pairsRead = 0; index < entries.size(); index++) {
      int first = single.get(index) ? 2 + field(singles, singlesRead++, singleBits) : 1;
      int second = 1;
      if (paired.get(index)) {
        first = 1 + field(pairs, pairsRead++, pairBits);
        second = alternates == 2 ? 2 : 1 + field(pairs, pairsRead++, pairBits);
      }
      require(Math.max(first, second) <= alternates);
      add(entries.getInt(index), first, second, calls);
    }
  }

  private static int bitsFor(int largest) {
    return largest < 2
        ? 1
        : largest < 4 ? 2 : largest < 16 ? 4 : largest < 256 ? 8 : largest < 65_536 ? 16 : 24;
  }

  /** Which of the entries with a value are patched, by a bit for each or by a list of columns. */
  private BitSet patched(IntArrayList entries, int value, int format) {
    BitSet patched = new BitSet();
    require(format <= 1 || format == NO_PATCHES);
    if (format == 0) {
      int[] places =
          IntStream.range(0, entries.size())
              .filter(index -> (entries.getInt(index) & 3) == value)
              .toArray();
      int start = take((places.length + 7) / 8);
      IntStream.range(0, places.length)
          .filter(index -> field(start, index, 1) == 1)
          .forEach(index -> patched.set(places[index]));
    } else if (format == 1) {
      readList(changes, false)
          .forEach(
              (int entry) -> {
                int place =
                    Arrays.binarySearch(entries.elements(), 0, entries.size(), entry + value);
                require(place >= 0);
                patched.set(place);
              });
    }
    return patched;
  }
}
