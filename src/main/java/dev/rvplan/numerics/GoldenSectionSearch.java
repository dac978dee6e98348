package dev.rvplan.numerics;

import java.util.function.IntToDoubleFunction;

/** Finds the top of a function on the integers that rises and then falls. */
public final class GoldenSectionSearch {
  private static final double GOLDEN = 0.381966;

  private GoldenSectionSearch() {}

  /**
   * Climbs from a guess in doubling steps until the peak is bracketed, then narrows the bracket to
   * the resolution by golden sections. Of equal values the one found first is kept.
   */
  public static int near(
      IntToDoubleFunction f, int guess, int least, int most, int firstStep, int resolution) {
    int best = Math.max(least, Math.min(most, guess));
    double top = f.applyAsDouble(best);
    int low = least - 1;
    int high = most + 1;
    for (int direction = 1; direction >= -1; direction -= 2) {
      for (long step = Math.max(1, firstStep); ; step *= 2) {
        int next = (int) Math.max(low + 1, Math.min(high - 1, best + direction * step));
        if (next == best) {
          break;
        }
        double value = f.applyAsDouble(next);
        boolean better = value > top;
        int edge = better ? best : next;
        if (better == (direction > 0)) {
          low = edge;
        } else {
          high = edge;
        }
        if (!better) {
          break;
        }
        best = next;
        top = value;
      }
      if (low >= least) {
        break;
      }
    }
    return narrow(f, low, best, high, resolution);
  }

  private static int narrow(
      IntToDoubleFunction f, int lowEdge, int start, int highEdge, int resolution) {
    int low = lowEdge;
    int high = highEdge;
    int best = start;
    double top = f.applyAsDouble(best);
    while (Math.max(best - low, high - best) > Math.max(1, resolution)) {
      int gap = high - best > best - low ? high - best : low - best;
      int next = best + Integer.signum(gap) * Math.max(1, (int) (GOLDEN * Math.abs(gap)));
      double value = f.applyAsDouble(next);
      boolean better = value > top;
      int edge = better ? best : next;
      if (better == (gap > 0)) {
        low = edge;
      } else {
        high = edge;
      }
      if (better) {
        best = next;
        top = value;
      }
    }
    return best;
  }
}
