package dev.rvplan.formats;

import java.util.concurrent.atomic.AtomicLong;

/** How far this process has come through its files. Workers elsewhere report through metrics. */
public final class ReadProgress {
  private static final AtomicLong EXPECTED = new AtomicLong();
  private static final AtomicLong READ = new AtomicLong();

  private ReadProgress() {}

  public static void reset() {
    EXPECTED.set(0);
    READ.set(0);
  }

  public static void expect(long bytes) {
    EXPECTED.addAndGet(bytes);
  }

  static void advance(long bytes) {
    READ.addAndGet(bytes);
  }

  public static long expected() {
    return EXPECTED.get();
  }

  public static long read() {
    return Math.min(READ.get(), EXPECTED.get());
  }
}
