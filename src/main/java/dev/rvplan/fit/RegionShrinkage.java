package dev.rvplan.fit;

import dev.rvplan.common.Interval;
import dev.rvplan.numerics.GoldenSectionSearch;
import dev.rvplan.numerics.Special;
import dev.rvplan.pilot.RegionCount;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.GammaDistribution;

/**
 * Shrinks each region's mass towards what its size suggests. A region's rare variants are Poisson
 * around size × rate, and the rates are gamma-distributed with a shape that maximises the evidence.
 */
public final class RegionShrinkage {
  private RegionShrinkage() {}

  /**
   * Each region's share.
   *
   * @param rareInAll the rare variants in any region, each counted once; regions may overlap
   * @param clump the number of variants that travel together, and so count as one observation
   */
  public static List<RegionShare> shares(
      List<RegionCount> regions, double rareInAll, double clump) {
    double[] sizes =
        regions.stream().mapToDouble(region -> (double) Math.max(1, region.extent())).toArray();
    double allSizes = Arrays.stream(sizes).sum();
    double[] counts = regions.stream().mapToDouble(region -> region.rare() / clump).toArray();
    double allCounts = Arrays.stream(counts).sum();
    if (allCounts == 0) {
      return IntStream.range(0, sizes.length)
          .mapToObj(i -> new RegionShare(regions.get(i), Interval.certain(sizes[i] / allSizes)))
          .toList();
    }
    double[] expected = Arrays.stream(sizes).map(size -> allCounts * size / allSizes).toArray();
    double shape =
        shape(
            GoldenSectionSearch.near(
                step -> logEvidence(counts, expected, shape(step)), 0, -30, 70, 8, 1));
    List<RegionShare> shares = new ArrayList<>();
    Map<Double, Interval> byShape = new HashMap<>();
    for (int i = 0; i < sizes.length; i++) {
      double posterior = shape + counts[i];
      double mean = expected[i] * posterior / (shape + expected[i]) * clump / rareInAll;
      Interval relative = byShape.computeIfAbsent(posterior, RegionShrinkage::gammaInterval);
      shares.add(
          new RegionShare(
              regions.get(i), new Interval(mean, mean * relative.low(), mean * relative.high())));
    }
    return shares;
  }

  private static double shape(int step) {
    return Math.exp(step / 10.0);
  }

  private static double logEvidence(double[] counts, double[] expected, double shape) {
    double sum = 0;
    for (int i = 0; i < counts.length; i++) {
      sum +=
          Special.logRising(shape, counts[i])
              - shape * Math.log1p(expected[i] / shape)
              - counts[i] * Math.log(shape + expected[i]);
    }
    return sum;
  }

  /** The 95% interval of a gamma distribution with mean 1. */
  private static Interval gammaInterval(double shape) {
    GammaDistribution gamma = GammaDistribution.of(shape, 1 / shape);
    return new Interval(
        1,
        gamma.inverseCumulativeProbability(0.025),
        Math.max(1, gamma.inverseSurvivalProbability(0.025)));
  }
}
