package dev.rvplan.common;

/**
 * A limit on input that is held in memory whole. It is stated for a heap of 512 MB, and grows with
 * the heap.
 */
public final class HeapLimit {
  /** Java's collectors keep up to a ninth of such a heap to themselves. */
  private static final double USABLE_BYTES = 455.0 * (1 << 20);

  private HeapLimit() {}

  public static long of(int inSmallHeap) {
    return (long) (inSmallHeap * Math.max(1, Runtime.getRuntime().maxMemory() / USABLE_BYTES));
  }

  /** The words for something that passes it. */
  public static String passed(int inSmallHeap, String things) {
    return "passes the limit of "
        + Words.count((double) of(inSmallHeap))
        + " "
        + things
        + " for this heap; give Java more, as in JAVA_OPTS=-Xmx8g";
  }
}
