package dev.rvplan.design.question;

import dev.rvplan.common.Require;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The depths that a design may have, in increasing order.
 *
 * @param listed the depths themselves; if empty, they run from the least to the most in steps
 */
public record Depths(List<Double> listed, double least, double most, double step)
    implements Serializable {
  public static final double DEEPEST = 10_000;

  /** A continuous range is searched to this precision. */
  public static final double FINEST_STEP = 0.001;

  public static final Depths DEFAULT = range(1, 100, FINEST_STEP);

  public Depths {
    Require.between("the least depth", least, FINEST_STEP, DEEPEST);
    Require.between("the greatest depth", most, least, DEEPEST);
    Require.atLeast("the step between depths", step, FINEST_STEP);
  }

  public static Depths range(double least, double most, double step) {
    return new Depths(List.of(), least, most, step);
  }

  public static Depths of(Collection<Double> depths) {
    List<Double> sorted = depths.stream().distinct().sorted().toList();
    return new Depths(sorted, sorted.get(0), sorted.get(sorted.size() - 1), 1);
  }

  public int size() {
    return listed.isEmpty() ? (int) ((most - least) / step + 1e-9) + 1 : listed.size();
  }

  public double at(int index) {
    return listed.isEmpty() ? Math.rint((least + index * step) * 1e9) / 1e9 : listed.get(index);
  }

  /** The index of the greatest depth that is at most the given one, or −1. */
  public int indexAtMost(double depth) {
    if (listed.isEmpty()) {
      return (int) Math.max(-1, Math.min(size() - 1, Math.floor((depth - least) / step + 1e-7)));
    }
    return (int) listed.stream().filter(each -> each <= depth + 1e-9).count() - 1;
  }

  /** Up to so many indexes from 0 to the last, spread so that low depths are not passed over. */
  public int[] spread(int count, int last) {
    if (last < count) {
      return IntStream.rangeClosed(0, last).toArray();
    }
    double low = Math.sqrt(at(0));
    double high = Math.sqrt(at(last));
    return IntStream.range(0, count)
        .map(
            i ->
                i == count - 1
                    ? last
                    : Math.max(0, indexAtMost(Math.pow(low + (high - low) * i / (count - 1), 2))))
        .distinct()
        .toArray();
  }
}
