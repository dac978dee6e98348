package dev.rvplan.numerics;

import java.util.function.IntPredicate;

/** Finds where a condition on the integers stops holding. */
public final class IntegerBisection {
  private IntegerBisection() {}

  /**
   * The last integer that passes, on the way from one that is taken to pass to one that is taken to
   * fail. Neither of those two is tested.
   */
  public static int last(IntPredicate holds, int inside, int outside) {
    int in = inside;
    int out = outside;
    while (Math.abs(in - out) > 1) {
      int middle = (in + out) / 2;
      if (holds.test(middle)) {
        in = middle;
      } else {
        out = middle;
      }
    }
    return in;
  }
}
