package dev.rvplan.formats;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * A pgen record's main track: for each person 0, 1 or 2 ALT alleles, or 3 for no call. They are
 * either listed, without those who have 0, or packed as two bits each.
 */
final class Genotypes {
  private final int samples;

  /** Each entry is four times a column, plus its value, in order of column. */
  final IntArrayList entries = new IntArrayList();

  final long[] words;
  boolean packed;

  Genotypes(int samples) {
    this.samples = samples;
    words = new long[(samples + 31) / 32];
  }

  /** Packs everyone with one value. */
  void fill(int value) {
    Arrays.fill(words, value * Calls.FIRSTS);
    finishPacking();
  }

  /** Takes the words as they are now, but for the bits past the last person. */
  void finishPacking() {
    packed = true;
    words[words.length - 1] &= -1L >>> 2 * (-samples & 31);
  }

  /** Sets the values of some entries in packed genotypes. */
  void patch(IntArrayList changes) {
    for (int index = 0; index < changes.size(); index++) {
      int entry = changes.getInt(index);
      int shift = entry >> 1 & 62;
      words[entry >> 7] = words[entry >> 7] & ~(3L << shift) | (long) (entry & 3) << shift;
    }
  }

  /** Becomes other genotypes with some entries changed, and perhaps then with 0 and 2 exchanged. */
  void derive(Genotypes base, IntArrayList changes, boolean inverted) {
    if (!base.packed && !inverted) {
      merge(base.entries, changes);
      return;
    }
    if (base.packed) {
      System.arraycopy(base.words, 0, words, 0, words.length);
    } else {
      fill(0);
      patch(base.entries);
    }
    patch(changes);
    for (int word = 0; inverted && word < words.length; word++) {
      words[word] ^= (~words[word] & Calls.FIRSTS) << 1;
    }
    finishPacking();
  }

  private void merge(IntArrayList base, IntArrayList changes) {
    packed = false;
    entries.clear();
    int kept = 0;
    for (int index = 0; index < changes.size(); index++) {
      int change = changes.getInt(index);
      for (; kept < base.size() && base.getInt(kept) >> 2 <= change >> 2; kept++) {
        if (base.getInt(kept) >> 2 < change >> 2) {
          entries.add(base.getInt(kept));
        }
      }
      if ((change & 3) != 0) {
        entries.add(change);
      }
    }
    entries.addElements(entries.size(), base.elements(), kept, base.size() - kept);
  }

  /** The entries, however the genotypes are held. */
  IntArrayList listed() {
    if (packed) {
      entries.clear();
      for (int word = 0; word < words.length; word++) {
        for (long rest = (words[word] | words[word] >>> 1) & Calls.FIRSTS;
            rest != 0;
            rest &= rest - 1) {
          int shift = Long.numberOfTrailingZeros(rest);
          entries.add(128 * word + 2 * shift + (int) (words[word] >>> shift & 3));
        }
      }
    }
    return entries;
  }
}
