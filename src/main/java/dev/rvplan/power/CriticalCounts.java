package dev.rvplan.power;

import dev.rvplan.model.Design;
import dev.rvplan.numerics.IntegerBisection;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.function.IntPredicate;

/** The counts in cases at which a {@link TableTest} rejects, for each total. Each is found once. */
final class CriticalCounts {
  /** The test rejects at or below the one count, and at or above the other. */
  record Bounds(int lower, int upper) {}

  /** The p-value of a count in cases, given the total. */
  interface Table {
    double pValue(int inCases, int total, Design design, boolean twoSided);
  }

  private final AssociationTest test;
  private final Table table;
  private final Design design;
  private final long trialsEach;
  private final double needed;
  private final Int2ObjectOpenHashMap<Bounds> known = new Int2ObjectOpenHashMap<>();

  /** How far the last bounds were from the normal ones, which is a good guess for the next. */
  private double lowerOffset;

  private double upperOffset;

  /** Sets up the search, where one person can add at most so much to a count. */
  CriticalCounts(AssociationTest test, Table table, Design design, long trialsEach) {
    this.test = test;
    this.table = table;
    this.design = design;
    this.trialsEach = trialsEach;
    needed = test.criticalZ();
  }

  Bounds at(int total) {
    Bounds bounds = known.get(total);
    if (bounds == null) {
      bounds = find(total);
      known.put(total, bounds);
    }
    return bounds;
  }

  private Bounds find(int total) {
    int least = (int) Math.max(0, total - trialsEach * design.controls());
    int most = (int) Math.min(total, trialsEach * design.cases());
    double centre = test.table().centre(total, design);
    double reach =
        needed
            * Math.sqrt(
                total
                    * design.caseShare()
                    * (1 - design.caseShare())
                    * (1 - (double) total / trialsEach / design.people()));
    IntPredicate keeps =
        inCases -> table.pValue(inCases, total, design, test.twoSided()) > test.level();
    int below =
        test.twoSided() ? (int) Math.max(least - 1, Math.min(most, Math.floor(centre))) : least - 1;
    int upper =
        1
            + IntegerBisection.lastNear(
                keeps, (int) Math.round(centre + reach + upperOffset), below, most + 1);
    int lower =
        test.twoSided()
            ? IntegerBisection.lastNear(
                    keeps, (int) Math.round(centre - reach + lowerOffset), below + 1, least - 1)
                - 1
            : least - 1;
    upperOffset = upper - 1 - centre - reach;
    lowerOffset = lower + 1 - centre + reach;
    return new Bounds(
        lower < least ? Integer.MIN_VALUE : lower, upper > most ? Integer.MAX_VALUE : upper);
  }
}
