package dev.rvplan.pilot;

import java.io.Serializable;
import java.util.List;

/**
 * One person's rare alleles, by {@link AlleleCountBins class} of copies in the pilot. Cases and
 * controls are pooled to decide the class.
 *
 * @param ancestry its place among the pilot's; 0 if none were given
 * @param even the alleles in the even-numbered genomic blocks
 * @param odd the rest; the two halves tell differences between people from local linkage
 */
public record Person(String name, int ancestry, List<Integer> even, List<Integer> odd)
    implements Serializable {
  /** The alleles in a range of classes, both ends included. */
  public int alleles(int firstClass, int lastClass) {
    return evenAlleles(firstClass, lastClass) + sum(odd, firstClass, lastClass);
  }

  public int evenAlleles(int firstClass, int lastClass) {
    return sum(even, firstClass, lastClass);
  }

  private static int sum(List<Integer> counts, int first, int last) {
    int sum = 0;
    for (int index = first; index <= last; index++) {
      sum += counts.get(index);
    }
    return sum;
  }
}
