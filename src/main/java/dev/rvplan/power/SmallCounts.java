package dev.rvplan.power;

import dev.rvplan.numerics.Special;
import java.util.Arrays;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * The power of a test in a region with too few variants for a normal or χ² approximation.
 *
 * <p>What a test can do there depends most on the region's commonest variant, so each size of that
 * variant is taken in turn. Given it, the rejection boundary is replaced by its tangent at the
 * likeliest counts on it (the saddlepoint). The statistic is then a compound Poisson sum, whose
 * distribution comes exactly from its characteristic function.
 */
final class SmallCounts {
  private static final int POINTS = 256;
  private static final double NEGLIGIBLE = 5e-4;
  private static final double GROUP_RATIO = 1.4;
  private static final int ROUNDS = 3;

  /** A test rejects where the sum of its variants' scores, plus normal noise, is above a value. */
  record Threshold(double value, double noiseVariance) {}

  /** Sets each cell's score so that the threshold is right near the given counts of variants. */
  interface Tangent {
    Threshold at(double[] counts, double[] scores);
  }

  private final double[] means;
  private final int firstOfGroup;
  private final double groupMean;
  private final double[] scores;

  private SmallCounts(double[] means, int firstOfGroup, int cells) {
    this.means = means;
    this.firstOfGroup = firstOfGroup;
    groupMean = Arrays.stream(means, firstOfGroup, means.length).sum();
    scores = new double[cells];
  }

  static double probit(double chance) {
    return Special.probit(Math.max(1e-12, Math.min(1 - 1e-12, chance)));
  }

  static double chance(RareCells cells, double scale, Tangent tangent) {
    double noneLarger = 1;
    double chance = 0;
    double last = 0;
    int end = cells.size();
    while (end > 0 && noneLarger > NEGLIGIBLE) {
      int start = end - 1;
      double mean = scale * cells.variants[start];
      while (start > 0
          && (cells.copies[start - 1] * GROUP_RATIO > cells.copies[end - 1]
              || (mean < NEGLIGIBLE && cells.copies[start - 1] == cells.copies[start]))) {
        mean += scale * cells.variants[--start];
      }
      double largest = noneLarger * -Math.expm1(-mean);
      if (largest > NEGLIGIBLE / 50) {
        last =
            new SmallCounts(
                    Arrays.stream(cells.variants, 0, end).map(count -> scale * count).toArray(),
                    start,
                    cells.size())
                .given(tangent);
        chance += largest * last;
      }
      noneLarger -= largest;
      end = start;
    }
    return chance + (end > 0 ? noneLarger * last : 0);
  }

  /** The chance of rejecting, given a variant in the top group and none above it. */
  private double given(Tangent tangent) {
    double tilt = 0;
    Threshold threshold = tangent.at(counts(0), scores);
    for (int round = 1; round < ROUNDS && Double.isFinite(threshold.value()); round++) {
      tilt = tilt(threshold.value(), tilt);
      threshold = tangent.at(counts(tilt), scores);
    }
    return Double.isFinite(threshold.value()) ? above(threshold) : 0;
  }

  /** The expected counts when each cell's rate is multiplied by exp(tilt × score). */
  private double[] counts(double tilt) {
    double[] counts = new double[scores.length];
    double inGroup = 0;
    for (int cell = 0; cell < means.length; cell++) {
      counts[cell] =
          tilt == 0
              ? means[cell]
              : means[cell] * Math.exp(Math.max(-40, Math.min(40, tilt * scores[cell])));
      inGroup += cell >= firstOfGroup ? counts[cell] : 0;
    }
    double atLeastOne = -Math.expm1(-inGroup);
    for (int cell = firstOfGroup; cell < means.length; cell++) {
      counts[cell] /= atLeastOne;
    }
    return counts;
  }

  /**
   * Newton's method for the tilt that puts the mean on the threshold, going no further than
   * matters.
   */
  private double tilt(double threshold, double guess) {
    double most = 3 / Math.sqrt(RareCells.moment(counts(0), scores, 2) + 1e-300);
    double tilt = Math.max(-most, Math.min(most, guess));
    for (int step = 0; step < 4; step++) {
      double[] counts = counts(tilt);
      double change =
          (threshold - RareCells.moment(counts, scores, 1))
              / (RareCells.moment(counts, scores, 2) + 1e-300);
      tilt =
          Math.max(-most, Math.min(most, tilt + Math.max(-most / 3, Math.min(most / 3, change))));
      if (Math.abs(change) < most / 100) {
        break;
      }
    }
    return tilt;
  }

  private double above(Threshold threshold) {
    double[] counts = counts(0);
    double mean = RareCells.moment(counts, scores, 1);
    double deviation = Math.sqrt(RareCells.moment(counts, scores, 2) + threshold.noiseVariance());
    double reach = 9 * deviation;
    if (!(Math.abs(threshold.value() - mean) < reach)) {
      return mean > threshold.value() ? 1 : 0;
    }
    double step = 2 * reach / POINTS;
    double[][] smaller = transform(0, firstOfGroup, step, reach);
    double[][] group = transform(firstOfGroup, means.length, step, reach);
    double[][] sum = new double[2][POINTS];
    double none = Math.exp(-groupMean);
    double atLeastOne = -Math.expm1(-groupMean);
    for (int f = 0; f < POINTS; f++) {
      double frequency = 2 * Math.PI * Math.min(f, POINTS - f) / (POINTS * step);
      double size =
          Math.exp(
                  smaller[0][f]
                      - smaller[0][0]
                      - threshold.noiseVariance() * frequency * frequency / 2)
              / atLeastOne;
      double all = Math.exp(group[0][f] - groupMean);
      sum[0][f] =
          size * (all * Math.cos(smaller[1][f] + group[1][f]) - none * Math.cos(smaller[1][f]));
      sum[1][f] =
          size * (all * Math.sin(smaller[1][f] + group[1][f]) - none * Math.sin(smaller[1][f]));
    }
    FastFourierTransformer.transformInPlace(sum, DftNormalization.STANDARD, TransformType.INVERSE);
    double chance = 0;
    long first = Math.round(mean / step) - POINTS / 2;
    for (long point = first; point < first + POINTS; point++) {
      chance +=
          sum[0][Math.floorMod(point, POINTS)]
              * Math.max(0, Math.min(1, point + 0.5 - threshold.value() / step));
    }
    return Math.max(0, Math.min(1, chance));
  }

  /**
   * Puts each cell's rate on three lattice points that keep its mean and variance, and transforms.
   */
  private double[][] transform(int from, int to, double step, double reach) {
    double[][] rates = new double[2][POINTS];
    for (int cell = from; cell < to; cell++) {
      // A rare, huge jump would wrap around the lattice and land on the wrong side.
      double at = Math.max(-0.7 * reach, Math.min(0.7 * reach, scores[cell])) / step;
      long nearest = Math.round(at);
      double off = at - nearest;
      rates[0][Math.floorMod(nearest - 1, POINTS)] += means[cell] * off * (off - 1) / 2;
      rates[0][Math.floorMod(nearest, POINTS)] += means[cell] * (1 - off * off);
      rates[0][Math.floorMod(nearest + 1, POINTS)] += means[cell] * off * (off + 1) / 2;
    }
    FastFourierTransformer.transformInPlace(
        rates, DftNormalization.STANDARD, TransformType.FORWARD);
    return rates;
  }
}
