package dev.rvplan.design.search;

import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;

/**
 * The power of a discrete test rises with the sample size until a critical count steps up, and then
 * drops. This finds the drops that go below a target, without trying every size.
 */
final class Sawtooth {
  /** A size is steady if power stays at the target while it grows by this share. */
  static final double HEADROOM = 0.25;

  /** Between two drops, the probit of power rises by less than this for each e-fold of size. */
  private static final double STEEPEST = 12;

  private Sawtooth() {}

  /**
   * The largest size in a range at which power is under the target, if there is one. Coming down
   * from the top, a size that is far above the target vouches for many below it.
   *
   * @param margin the probit of power less that of the target
   * @param leastStep the share of a size that is stepped over whatever the margin
   */
  static OptionalInt lastDip(IntToDoubleFunction margin, int from, int to, double leastStep) {
    for (int size = to; size >= from; ) {
      double above = margin.applyAsDouble(size);
      if (above < 0) {
        return OptionalInt.of(size);
      }
      int next =
          size - Math.max(1, (int) (size * Math.max(leastStep, Math.min(above / STEEPEST, 0.05))));
      size = size > from ? Math.max(from, next) : from - 1;
    }
    return OptionalInt.empty();
  }

  /** The least steady size from one on, unless there is none up to the most. */
  static OptionalInt steadyFrom(IntToDoubleFunction margin, int least, int most, double leastStep) {
    for (int size = least; size <= most; ) {
      int top = (int) Math.min(most, Math.ceil(size * (1 + HEADROOM)));
      OptionalInt dip = lastDip(margin, size, top, leastStep);
      if (dip.isEmpty()) {
        return OptionalInt.of(size);
      }
      size = dip.getAsInt() + 1;
    }
    return OptionalInt.empty();
  }
}
