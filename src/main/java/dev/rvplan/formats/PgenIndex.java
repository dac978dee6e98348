package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.io.FileInput;
import dev.rvplan.io.Storage;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.util.Arrays;

/**
 * Where the records of a pgen lie, and how each is stored, as in the PLINK 2 file format
 * specification. A bed is a pgen in storage mode 1. Only the start of each block of 65,536 variants
 * is held; a block's own entries are read when a slice needs them.
 */
final class PgenIndex {
  static final int BED = 1;
  static final int HEADER = 12;

  private static final int BLOCK = 1 << 16;
  private static final int VARIABLE = 0x10;
  private static final int EXTERNAL = 0x20;

  /** The variants from one on: their types, and the offset of each and of the end. */
  record Block(long first, IntArrayList types, LongArrayList offsets) {}

  private final String path;
  private final String indexPath;
  private final String samplePath;
  private final int mode;
  private final int samples;
  private final long size;
  private final long variants;
  private final int layout;
  private final long[] starts;

  /** The bytes of every record in a mode of fixed width; else 0. */
  private final long width;

  /** Reads on from a file whose first bytes, up to {@link #HEADER}, have been read. */
  PgenIndex(String path, FileInput file, byte[] start, int samples, String samplePath)
      throws IOException {
    this.path = path;
    this.samples = samples;
    this.samplePath = samplePath;
    mode = start[2];
    size = Storage.require(path).size();
    indexPath =
        mode < EXTERNAL
            ? path
            : Storage.find(path + ".pgi")
                .orElseThrow(
                    () ->
                        BadInputException.at(
                            path,
                            "this pgen keeps its index in another file; put that at "
                                + path
                                + ".pgi"))
                .path();
    width = mode >= VARIABLE ? 0 : (samples + 3) / 4 + 2L * samples * Math.max(0, mode - 2);
    try (FileInput external = mode < EXTERNAL ? null : entries()) {
      FileInput in = external == null ? file : external;
      byte[] header =
          mode == BED
              ? new byte[HEADER]
              : whole(external == null ? start : external.readNBytes(HEADER), HEADER);
      if (samples == 0 || (mode != BED && Bytes.unsigned(header, 7, 4) != samples)) {
        throw mismatch(
            Bytes.unsigned(header, 7, 4)
                + " samples, but "
                + Storage.nameOf(samplePath)
                + " has "
                + samples);
      }
      layout = header[HEADER - 1] & 0xFF;
      variants = mode == BED ? (size - 3) / width : Bytes.unsigned(header, 3, 4);
      if ((layout & 0xF) > 7) {
        throw BadInputException.at(
            path,
            "its header has a layout that the pgen specification reserves; write it again with"
                + " plink2 --make-pgen");
      }
      starts = new long[(int) ((variants + BLOCK - 1) / BLOCK)];
      long first = mode == BED ? 3 : HEADER + (layout >> 6 == 3 ? (variants + 7) / 8 : 0);
      byte[] offsets = whole(in, width > 0 ? 0 : 8 * starts.length);
      Arrays.setAll(
          starts,
          block -> width > 0 ? first + width * BLOCK * block : Bytes.int64(offsets, 8 * block));
    }
  }

  private BadInputException mismatch(String problem) {
    return BadInputException.at(
        path,
        "it has "
            + problem
            + "; one of the fileset's three files is cut short, or belongs to another");
  }

  private byte[] whole(FileInput in, int length) throws IOException {
    return whole(in.readNBytes(length), length);
  }

  private byte[] whole(byte[] bytes, int length) throws DamagedData {
    if (bytes.length < length) {
      throw new DamagedData(indexPath, "it is cut short, inside its header");
    }
    return bytes;
  }

  boolean isBed() {
    return mode == BED;
  }

  int samples() {
    return samples;
  }

  long size() {
    return size;
  }

  int blocks() {
    return starts.length;
  }

  /** The last block that starts at or before an offset, or the first. */
  int blockAt(long offset) {
    int found = Arrays.binarySearch(starts, offset);
    return Math.max(0, found >= 0 ? found : -found - 2);
  }

  /** Refuses a file that is cut short, or does not go with the table of variants. */
  void check(long listed, String tablePath) throws IOException {
    if (mode == BED && size != 3 + listed * width) {
      throw mismatch(
          Words.count((double) size)
              + " bytes, but the "
              + listed
              + " variants of "
              + Storage.nameOf(tablePath)
              + " and the "
              + samples
              + " samples of "
              + Storage.nameOf(samplePath)
              + " need "
              + Words.count((double) (3 + listed * width)));
    }
    if (variants != listed) {
      throw mismatch(variants + " variants, but " + Storage.nameOf(tablePath) + " has " + listed);
    }
    try (FileInput in = entries()) {
      long end = variants == 0 ? size : block(blocks() - 1, in).offsets().topLong();
      // Modes 0x11 and 0x21 may have a footer.
      if (size < end || (size > end && (mode < VARIABLE || mode % 2 == 0))) {
        throw new DamagedData(
            path,
            "it is "
                + (size < end ? "cut short" : "too long")
                + ": it has "
                + Words.count((double) size)
                + " bytes, and its index needs "
                + Words.count((double) end));
      }
    } catch (DamagedData e) {
      throw e.at("");
    }
  }

  /**
   * The bytes of a block's entries: types, lengths, numbers of alleles, and flags of provisional
   * references.
   */
  private int entryBytes(int count) {
    return typeBytes(count)
        + count * (1 + (layout & 3) + (layout >> 4 & 3))
        + (layout >> 6 == 3 ? (count + 7) / 8 : 0);
  }

  private int typeBytes(int count) {
    return (layout & 4) == 0 ? (count + 1) / 2 : count;
  }

  /** A stream for {@link #block}, which reads successive blocks' entries without a seek. */
  FileInput entries() throws IOException {
    return new FileInput(indexPath, 0);
  }

  Block block(int number, FileInput in) throws IOException {
    int count = (int) Math.min(BLOCK, variants - (long) number * BLOCK);
    int[] types = new int[count];
    long[] offsets = new long[count + 1];
    if (width > 0) {
      Arrays.fill(types, mode <= 2 ? 0 : mode == 3 ? 0x40 : 0xC0);
      Arrays.setAll(offsets, index -> starts[number] + index * width);
    } else {
      in.seek(HEADER + 8L * blocks() + (long) number * entryBytes(BLOCK));
      byte[] entries = whole(in, entryBytes(count));
      int lengthBytes = 1 + (layout & 3);
      offsets[0] = starts[number];
      for (int index = 0, at = typeBytes(count); index < count; index++, at += lengthBytes) {
        types[index] =
            (layout & 4) == 0 ? entries[index / 2] >> 4 * (index % 2) & 0xF : entries[index];
        offsets[index + 1] = offsets[index] + Bytes.unsigned(entries, at, lengthBytes);
      }
      if (offsets[0] < 3 || (number + 1 < blocks() && offsets[count] != starts[number + 1])) {
        throw new DamagedData(
            indexPath,
            "its index is corrupt, in the block from variant " + ((long) number * BLOCK + 1));
      }
    }
    return new Block((long) number * BLOCK, IntArrayList.wrap(types), LongArrayList.wrap(offsets));
  }
}
