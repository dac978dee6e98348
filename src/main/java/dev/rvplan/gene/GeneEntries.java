package dev.rvplan.gene;

import dev.rvplan.fit.genes.GeneFacts;
import java.util.Arrays;

/** Gathers the entries of one {@link DrawnGene} after another, cell by cell. */
final class GeneEntries {
  private int[] kinds = new int[64];
  private float[] counts = new float[64];
  private final int[] ends;
  private int size;
  private int cell;

  GeneEntries(int cells) {
    ends = new int[cells];
  }

  void add(int kind, double count) {
    if (size == kinds.length) {
      kinds = Arrays.copyOf(kinds, 2 * size);
      counts = Arrays.copyOf(counts, 2 * size);
    }
    kinds[size] = kind;
    counts[size++] = (float) count;
  }

  int size() {
    return size;
  }

  int kind(int entry) {
    return kinds[entry];
  }

  double count(int entry) {
    return counts[entry];
  }

  void set(int entry, double count) {
    counts[entry] = (float) count;
  }

  void endCell() {
    ends[cell++] = size;
  }

  /** The gene, without the entries that have no haplotypes. The next starts empty. */
  DrawnGene finish(double noise, GeneFacts facts) {
    int kept = 0;
    for (int each = 0, entry = 0; each < ends.length; each++) {
      for (; entry < ends[each]; entry++) {
        kinds[kept] = kinds[entry];
        counts[kept] = counts[entry];
        kept += counts[entry] > 0 ? 1 : 0;
      }
      ends[each] = kept;
    }
    size = 0;
    cell = 0;
    return new DrawnGene(
        Arrays.copyOf(kinds, kept), Arrays.copyOf(counts, kept), ends.clone(), noise, facts);
  }
}
