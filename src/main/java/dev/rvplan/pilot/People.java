package dev.rvplan.pilot;

import dev.rvplan.common.Packed;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The rare alleles of a cohort's people, by {@link AlleleCountBins class} of copies in the pilot.
 * Cases and controls are pooled to decide the class.
 *
 * <p>People who are alike are held once, and only counts that are not 0, so the size follows the
 * carriers. Their order depends on nothing but their counts.
 */
public final class People implements Serializable {
  /**
   * A person's counts: for each class, in the even-numbered genomic blocks and in the odd. The
   * halves tell differences between people from local linkage.
   */
  public static final int COUNTS = 2 * AlleleCountBins.RARE;

  public static final People NONE = new Builder().build();

  private static final long serialVersionUID = 1L;

  private final byte[] packed;

  /**
   * Takes one kind of person: how many are alike, their ancestry's place among the pilot's or 0,
   * and their counts in an array that is reused.
   */
  public interface Visitor {
    void visit(int alike, int ancestry, int[] counts);
  }

  /** Gathers people in any order. */
  public static final class Builder {
    private final SortedMap<byte[], Integer> kinds = new TreeMap<>(Arrays::compare);
    private int people;

    public void add(int alike, int ancestry, int[] counts) {
      int present = 0;
      for (int index = 0; index < COUNTS; index++) {
        present |= counts[index] == 0 ? 0 : 1 << index;
      }
      Packed kind = new Packed();
      kind.put(ancestry);
      kind.put(present);
      for (int rest = present; rest != 0; rest &= rest - 1) {
        kind.put(counts[Integer.numberOfTrailingZeros(rest)]);
      }
      kinds.merge(kind.toBytes(), alike, Integer::sum);
      people += alike;
    }

    public People build() {
      Packed all = new Packed();
      all.put(people);
      all.put(kinds.size());
      kinds.forEach(
          (kind, alike) -> {
            all.put(alike);
            all.put(kind);
          });
      return new People(all.toBytes());
    }
  }

  /** From the bytes of {@link #toBytes}. */
  public People(byte[] packed) {
    this.packed = packed.clone();
  }

  public byte[] toBytes() {
    return packed.clone();
  }

  public int size() {
    return new Packed(packed).nextInt();
  }

  public boolean isEmpty() {
    return size() == 0;
  }

  /** How many different kinds of people there are. */
  public int kinds() {
    Packed in = new Packed(packed);
    in.nextInt();
    return in.nextInt();
  }

  public void forEach(Visitor visitor) {
    Packed in = new Packed(packed);
    int[] counts = new int[COUNTS];
    in.nextInt();
    for (int left = in.nextInt(); left > 0; left--) {
      int alike = in.nextInt();
      in.nextInt();
      int ancestry = in.nextInt();
      Arrays.fill(counts, 0);
      for (int rest = in.nextInt(); rest != 0; rest &= rest - 1) {
        counts[Integer.numberOfTrailingZeros(rest)] = in.nextInt();
      }
      visitor.visit(alike, ancestry, counts);
    }
  }

  /** How many people have 0, 1, 2, ... alleles in a range of classes, both ends included. */
  public List<Integer> byAlleles(int firstClass, int lastClass) {
    IntArrayList people = new IntArrayList();
    forEach(
        (alike, ancestry, counts) -> {
          int alleles =
              half(counts, firstClass, lastClass, 0) + half(counts, firstClass, lastClass, 1);
          people.size(Math.max(people.size(), alleles + 1));
          people.set(alleles, people.getInt(alleles) + alike);
        });
    return List.copyOf(people);
  }

  /** A person's alleles in a range of classes, in the blocks of one parity. */
  public static int half(int[] counts, int firstClass, int lastClass, int parity) {
    int sum = 0;
    for (int index = firstClass; index <= lastClass; index++) {
      sum += counts[2 * index + parity];
    }
    return sum;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof People people && Arrays.equals(packed, people.packed);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(packed);
  }
}
