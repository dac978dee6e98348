package dev.rvplan.fit.genes;

import dev.rvplan.numerics.GoldenSectionSearch;
import dev.rvplan.numerics.Special;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.MathArrays;

/**
 * Shrinks each gene's number of variants towards what its size suggests. The number is Poisson
 * around size × rate, and the rates are gamma-distributed. The evidence chooses the gamma's shape,
 * and the best of several measures of size.
 */
public final class RegionShrinkage {
  /**
   * One measure of every gene's size, with its squared coefficient of variation where it is a
   * count.
   */
  public static final class Sizes {
    final double[] values;
    final double[] noise;

    Sizes(double[] values, double[] noise) {
      this.values = values;
      this.noise = noise;
    }

    Sizes times(double[] factors) {
      return new Sizes(MathArrays.ebeMultiply(values, factors), noise);
    }

    public static Sizes exact(DoubleStream sizes) {
      double[] values = sizes.toArray();
      return new Sizes(values, new double[values.length]);
    }
  }

  private final double[] counts;
  private final Sizes sizes;
  private final double rate;
  private final double variation;
  private final double evidence;

  private RegionShrinkage(double[] counts, Sizes sizes) {
    this.counts = counts;
    this.sizes = sizes;
    rate = Arrays.stream(counts).sum() / Arrays.stream(sizes.values).sum();
    variation =
        Math.exp(
            -GoldenSectionSearch.near(step -> logEvidence(Math.exp(-step / 5.0)), 5, -15, 35, 4, 1)
                / 5.0);
    evidence = logEvidence(variation);
  }

  /** The fit of these counts under one measure of size. */
  public static RegionShrinkage of(double[] counts, Sizes sizes) {
    return new RegionShrinkage(counts, sizes);
  }

  public RegionShrinkage orBetter(RegionShrinkage other) {
    return other.evidence > evidence ? other : this;
  }

  private double logEvidence(double between) {
    double sum = 0;
    for (int i = 0; i < counts.length; i++) {
      double shape = 1 / (between + sizes.noise[i]);
      double expected = rate * sizes.values[i];
      sum +=
          (counts[i] == 0
                  ? 0
                  : Special.logRising(shape, counts[i]) - counts[i] * Math.log1p(shape / expected))
              - shape * Math.log1p(expected / shape);
    }
    return sum;
  }

  /** The variants expected for each unit of size. */
  public double rate() {
    return rate;
  }

  /** The shape of a gene's posterior. */
  public double shape(int gene) {
    return 1 / (variation + sizes.noise[gene]) + counts[gene];
  }

  /** The posterior mean of a gene's expected count. */
  public double mean(int gene) {
    double expected = rate * sizes.values[gene];
    return expected * shape(gene) / (shape(gene) - counts[gene] + expected);
  }
}
