package dev.rvplan.fit.genes;

import static java.util.Objects.requireNonNull;

import dev.rvplan.pilot.Haplotypes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Splits a study's masks into disjoint {@link Cell}s, and gives each to its narrowest mask. Nothing
 * here depends on the order of the masks, or on a mask being listed twice.
 */
final class CellLayout {
  /** The size of a cell or a mask. Copies tell apart those with equally many variants. */
  private record Size(double variants, double copies) {
    static final Size NONE = new Size(0, 0);
    static final Comparator<Size> ORDER =
        Comparator.comparingDouble(Size::variants).thenComparingDouble(Size::copies);

    Size plus(Size other) {
      return new Size(variants + other.variants, copies + other.copies);
    }
  }

  private final List<MaskSpec> specs;
  private final Map<Integer, Size> cells;
  private final List<Size> masks = new ArrayList<>();

  /** The masks' places, the narrowest first. */
  private final List<Integer> order;

  private CellLayout(List<MaskSpec> specs, Map<Integer, Size> cells, List<Integer> columns) {
    this.specs = specs;
    this.cells = cells;
    for (int mask = 0; mask < specs.size(); mask++) {
      int bit = 1 << mask;
      if (cells.keySet().stream().noneMatch(bits -> (bits & bit) != 0)) {
        cells.put(bit, Size.NONE);
      }
      masks.add(sum(cells.keySet().stream().filter(bits -> (bits & bit) != 0)));
    }
    order =
        IntStream.range(0, specs.size())
            .boxed()
            .sorted(
                Comparator.comparing(masks::get, Size.ORDER)
                    .thenComparing(
                        mask -> specs.get(mask).kind(),
                        Comparator.nullsLast(Comparator.naturalOrder()))
                    .thenComparing(columns::get))
            .toList();
  }

  /** The cells that a pilot's variants fall into. */
  static CellLayout ofPilot(List<MaskSpec> specs, List<Integer> columns, Stream<Haplotypes> seen) {
    Map<Integer, Size> cells = new TreeMap<>();
    seen.forEach(
        each -> {
          double variants = (double) each.count() * each.variants();
          cells.merge(each.masks(), new Size(variants, variants * each.copies()), Size::plus);
        });
    return new CellLayout(specs, cells, columns);
  }

  /**
   * Without a pilot each mask is one cell, which it shares with those that are known to be the
   * same.
   */
  static CellLayout ofReference(
      List<MaskSpec> specs, List<Integer> columns, BiPredicate<Integer, Integer> same) {
    Map<Integer, Size> cells = new TreeMap<>();
    for (int mask = 0, placed = 0; mask < specs.size(); mask++) {
      int bits = 0;
      for (int other = mask; (placed >> mask & 1) == 0 && other < specs.size(); other++) {
        bits |= (placed >> other & 1) == 0 && same.test(mask, other) ? 1 << other : 0;
      }
      if (bits != 0) {
        cells.put(bits, Size.NONE);
        placed |= bits;
      }
    }
    return new CellLayout(specs, cells, columns);
  }

  private Size sum(Stream<Integer> some) {
    return some.map(cells::get).reduce(Size.NONE, Size::plus);
  }

  private List<Integer> holders(int bits) {
    return order.stream().filter(mask -> (bits >> mask & 1) == 1).toList();
  }

  private Stream<Integer> ownedBy(int mask) {
    return cells.keySet().stream().filter(bits -> holders(bits).get(0) == mask);
  }

  /** The masks that are the narrowest of any cell, the narrowest first. */
  List<Integer> owners() {
    return order.stream().filter(mask -> ownedBy(mask).findAny().isPresent()).toList();
  }

  /** The cells of which a mask is the narrowest, the largest last. */
  List<Cell> cellsOf(int owner) {
    double all = sum(ownedBy(owner)).variants();
    return ownedBy(owner)
        .sorted(Comparator.comparing(cells::get, Size.ORDER))
        .map(
            bits -> {
              Map<Size, List<MaskSpec>> bySize = new TreeMap<>(Size.ORDER);
              for (int mask : holders(bits)) {
                bySize
                    .computeIfAbsent(masks.get(mask), any -> new ArrayList<>())
                    .add(specs.get(mask));
              }
              return new Cell(
                  bits,
                  bits,
                  all == 0 ? 1 : requireNonNull(cells.get(bits)).variants() / all,
                  List.copyOf(bySize.values()));
            })
        .toList();
  }

  /** An owner's cells, as a part of the widest of some masks. */
  double portion(int owner, IntStream among) {
    double widest = among.mapToDouble(mask -> masks.get(mask).variants()).max().orElse(0);
    return widest == 0 ? 1 : sum(ownedBy(owner)).variants() / widest;
  }
}
