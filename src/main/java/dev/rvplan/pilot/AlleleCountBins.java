package dev.rvplan.pilot;

import java.util.Arrays;

/** Classes of copy number: single counts up to 5, then bins that widen by about a third. */
public final class AlleleCountBins {
  /** How many classes, those of up to 20 copies, are also counted person by person. */
  public static final int RARE = 9;

  private static final int[] MOST = {
    1, 2, 3, 4, 5, 7, 10, 14, 20, 27, 36, 48, 64, 85, 113, 150, 200
  };

  public static final int ALL = MOST.length;

  private AlleleCountBins() {}

  /** The class of a positive count; {@link #ALL} if it is past the last one. */
  public static int of(int copies) {
    int found = Arrays.binarySearch(MOST, copies);
    return found >= 0 ? found : -found - 1;
  }

  public static int least(int index) {
    return index == 0 ? 1 : MOST[index - 1] + 1;
  }

  public static int most(int index) {
    return MOST[index];
  }

  /** How many classes lie wholly at or below a count. */
  public static int within(int copies) {
    return of(copies + 1);
  }
}
