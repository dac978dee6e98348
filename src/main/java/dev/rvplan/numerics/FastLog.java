package dev.rvplan.numerics;

import java.util.stream.IntStream;

/**
 * The natural logarithm to seven digits, from a table. An exome's curves take some thirty million,
 * only to find their place on a grid, and Java's own is several times slower.
 */
public final class FastLog {
  private static final int BITS = 10;
  private static final int REST = 52 - BITS;
  private static final double LOG_2 = Math.log(2);
  private static final double[] TABLE =
      IntStream.rangeClosed(0, 1 << BITS)
          .mapToDouble(step -> Math.log1p(Math.scalb((double) step, -BITS)))
          .toArray();

  private FastLog() {}

  /** Of a positive number that is not subnormal. */
  public static double of(double value) {
    long bits = Double.doubleToRawLongBits(value);
    int step = (int) (bits >>> REST) & (1 << BITS) - 1;
    double part = (double) (bits & (1L << REST) - 1) / (1L << REST);
    return Math.getExponent(value) * LOG_2 + TABLE[step] + part * (TABLE[step + 1] - TABLE[step]);
  }
}
