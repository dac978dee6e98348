package dev.rvplan.power;

import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.Variates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;

/**
 * Simulates each variant's copies in each arm, and no people, for tests whose power has no formula.
 *
 * <p>A gene's variants arrive from the commonest down, and each study has its own fixed stream. So
 * nearby designs and effects see nearly the same genes, and their difference has little noise. Only
 * the commonest are drawn; a test takes its sums over the rest as normal.
 */
final class VariantDraws {
  /** A run of simulated studies, by their numbers. */
  record Studies(int first, int count) {
    /** Enough for a standard error of 0.0035 at most. */
    static final Studies REPORTED = new Studies(0, 20_000);

    /**
     * Enough for a curve, at 0.011. A curve over regions is a mean of several sizes, so each size
     * takes a quarter as many, and studies of its own.
     */
    static Studies brief(double share) {
      return share == 1 ? new Studies(0, 2_000) : new Studies(Double.hashCode(share) >>> 2, 500);
    }

    /** The probit of the share that rejects. If none does, a rough value may be lower. */
    double probit(IntPredicate rejects, double rough) {
      long rejections = IntStream.range(first, first + count).filter(rejects).count();
      double edge = Special.probit(0.5 / count);
      return rejections == 0
          ? Math.min(edge, rough)
          : rejections == count ? -edge : Special.probit((double) rejections / count);
    }
  }

  private static final double MOST_DRAWN = 150;

  private final List<List<Drawn>> groups = new ArrayList<>();

  /** A variant with one MAC and one split of it. */
  record Cell(int mac, VariantScores.Copies copies, double adjustedVariance) {}

  /** A class of variants: how many are drawn and how many not, and each split of their copies. */
  private static final class Drawn {
    final double drawn;
    final double undrawn;
    final double[] chances;
    final Cell[] cells;

    Drawn(MacClass of, double drawn, double undrawn, double weight, double caseShare) {
      this.drawn = drawn;
      this.undrawn = undrawn;
      MacClass.Split split = of.split();
      chances = split.chances;
      cells =
          Arrays.stream(split.inCases)
              .mapToObj(
                  inCases ->
                      VariantScores.Copies.of(weight, of.copies, of.room, inCases, caseShare))
              .map(copies -> new Cell(of.copies, copies, copies.adjustedVariance(caseShare)))
              .toArray(Cell[]::new);
    }

    Cell pick(double uniform) {
      int split = 0;
      for (double left = uniform - chances[0];
          left > 0 && split + 1 < cells.length;
          left -= chances[split]) {
        split++;
      }
      return cells[split];
    }
  }

  VariantDraws(
      List<List<MacClass>> classes, IntToDoubleFunction weights, double caseShare, double scale) {
    double all = MacClass.sum(classes, each -> 1);
    for (List<MacClass> group : classes) {
      List<Drawn> own = new ArrayList<>();
      double room =
          scale * all > MOST_DRAWN
              ? MOST_DRAWN * MacClass.sum(List.of(group), each -> 1) / all
              : Double.MAX_VALUE;
      for (MacClass each : group) {
        double drawn = Math.min(room, scale * each.variants);
        room -= drawn;
        own.add(
            new Drawn(
                each,
                drawn,
                scale * each.variants - drawn,
                weights.applyAsDouble(each.copies),
                caseShare));
      }
      groups.add(own);
    }
  }

  /** Hands over each cell of the variants that are not drawn, with their expected number. */
  void forUndrawn(ObjDoubleConsumer<Cell> sink) {
    for (List<Drawn> group : groups) {
      for (Drawn each : group) {
        for (int split = 0; split < each.cells.length; split++) {
          if (each.undrawn * each.chances[split] > 1e-12) {
            sink.accept(each.cells[split], each.undrawn * each.chances[split]);
          }
        }
      }
    }
  }

  /** Hands over the variants of one study. */
  void draw(int study, Consumer<Cell> sink) {
    for (int index = 0; index < groups.size(); index++) {
      Variates random = new Variates(index, study);
      double wait = random.exponential();
      for (Drawn each : groups.get(index)) {
        for (wait -= each.drawn; wait < 0; wait += random.exponential()) {
          sink.accept(each.pick(random.uniform()));
        }
      }
    }
  }

  /** The stream for a study's sums over the variants that are not drawn. */
  static Variates rest(int study) {
    return new Variates(-1, study);
  }
}
