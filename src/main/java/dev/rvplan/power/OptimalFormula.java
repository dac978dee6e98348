package dev.rvplan.power;

import java.util.Arrays;
import java.util.stream.IntStream;

/** SKAT-O in a gene with given haplotypes: the better of its two ends, each at a stricter level. */
final class OptimalFormula implements GeneFormula {
  private final TableFormula burden;
  private final KernelFormula kernel;

  OptimalFormula(TableFormula burden, KernelFormula kernel) {
    this.burden = burden;
    this.kernel = kernel;
  }

  @Override
  public int[] orders() {
    return IntStream.concat(Arrays.stream(burden.orders()), Arrays.stream(kernel.orders()))
        .toArray();
  }

  @Override
  public void terms(CalledCopies called, double[] into, int at) {
    burden.terms(called, into, at);
    kernel.terms(called, into, at + TableFormula.SUMS);
  }

  @Override
  public double rough(double[] sums) {
    return better(burden.rough(sums), kernel.rough(sums, TableFormula.SUMS));
  }

  /** The larger of two probits, and a little more where they are close. */
  static double better(double first, double second) {
    return Math.max(first, second) + Math.log1p(Math.exp(-4 * Math.abs(first - second))) / 4;
  }

  @Override
  public OnCounts onCounts() {
    return kernel.onCounts();
  }
}
