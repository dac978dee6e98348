package dev.rvplan.power.kernel;

import dev.rvplan.numerics.Variates;
import dev.rvplan.numerics.Welch;
import dev.rvplan.power.CalledCopies;
import dev.rvplan.power.GeneFormula;
import dev.rvplan.power.counts.TableFormula;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** SKAT-O in a gene with given haplotypes: the better of its two ends, each at a stricter level. */
final class OptimalFormula implements GeneFormula {
  private final TableFormula burden;
  private final KernelFormula kernel;
  private final NullScores underNull;

  /** The place of the kernel's first sum. */
  private final int offset;

  OptimalFormula(TableFormula burden, KernelFormula kernel, NullScores underNull) {
    this.burden = burden;
    this.kernel = kernel;
    this.underNull = underNull;
    offset = burden.orders().length;
  }

  @Override
  public int[] orders() {
    return IntStream.concat(Arrays.stream(burden.orders()), Arrays.stream(kernel.orders()))
        .toArray();
  }

  @Override
  public void terms(CalledCopies called, double[] into, int at) {
    burden.terms(called, into, at);
    kernel.terms(called, into, at + offset);
  }

  @Override
  public int varianceSum() {
    return burden.varianceSum();
  }

  /** The larger of the two probits, and a little more where they are close. */
  @Override
  public double rough(double[] sums) {
    double first = burden.rough(sums);
    double second = kernel.rough(sums, offset);
    return Math.max(first, second) + Math.log1p(Math.exp(-4 * Math.abs(first - second))) / 4;
  }

  /** The kernel's, unless all variants are collapsed. */
  @Override
  public Welch statistic(double[] sums) {
    Welch own = kernel.statistic(Arrays.copyOfRange(sums, offset, sums.length));
    return own.df() > 0 ? own : burden.statistic(sums);
  }

  @Override
  public OnCounts onCounts() {
    return kernel.onCounts();
  }

  @Override
  public OptionalDouble nullRate(BiFunction<Double, Variates, IntArrayList> genes) {
    return OptionalDouble.of(underNull.rate(genes));
  }
}
