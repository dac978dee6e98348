package dev.rvplan.numerics;

import java.util.function.IntPredicate;

/** Finds where a condition on the integers stops holding. Commons' solvers take only reals. */
public final class IntegerBisection {
  private IntegerBisection() {}

  /**
   * The last integer that passes, on the way from one that is taken to pass to one that is taken to
   * fail. Neither of those two is tested.
   */
  public static int last(IntPredicate holds, int inside, int outside) {
    return nearlyLast(holds, inside, outside, 0);
  }

  /** The same, stopping within a share of the answer. */
  public static int nearlyLast(IntPredicate holds, int inside, int outside, double share) {
    int in = inside;
    int out = outside;
    while (Math.abs(in - out) > Math.max(1, (int) (share * in))) {
      int middle = in + (out - in) / 2;
      if (holds.test(middle)) {
        in = middle;
      } else {
        out = middle;
      }
    }
    return in;
  }

  /** The same as {@link #last}, in few tests if the guess is good. */
  public static int lastNear(IntPredicate holds, int guess, int inside, int outside) {
    int direction = Integer.signum(outside - inside);
    int in = inside;
    int out = outside;
    int next = Math.max(Math.min(in, out) + 1, Math.min(Math.max(in, out) - 1, guess));
    for (int step = 1; (long) (next - in) * (out - next) > 0; step *= 2) {
      if (holds.test(next)) {
        in = next;
        next += direction * step;
      } else {
        out = next;
        next -= direction * step;
      }
    }
    return last(holds, in, out);
  }
}
