package dev.rvplan.common;

/** Domain checks whose errors quote the bad value. Each rejects NaN. */
public final class Require {
  private Require() {}

  public static void that(boolean holds, String name, String expectation, double value) {
    if (!holds) {
      throw new BadInputException(
          name + " must be " + expectation + ", but is " + Words.exact(value));
    }
  }

  public static void positive(String name, double value) {
    that(value > 0 && Double.isFinite(value), name, "above 0", value);
  }

  public static void atLeast(String name, double value, double least) {
    // Tested here first, because wording the expectation costs more than the search's inner loop.
    if (!(value >= least && Double.isFinite(value))) {
      that(false, name, "at least " + Words.exact(least), value);
    }
  }

  public static void between(String name, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      that(false, name, "from " + Words.exact(least) + " to " + Words.exact(most), value);
    }
  }

  /** Checks 0 ≤ value &lt; 1. */
  public static void belowOne(String name, double value) {
    that(value >= 0 && value < 1, name, "at least 0 and below 1", value);
  }

  /** Checks 0 &lt; value &lt; 1. */
  public static void openUnit(String name, double value) {
    that(value > 0 && value < 1, name, "above 0 and below 1", value);
  }
}
