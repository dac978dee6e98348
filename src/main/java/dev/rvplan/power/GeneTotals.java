package dev.rvplan.power;

import static dev.rvplan.power.GeneTotals.COPIES;
import static dev.rvplan.power.GeneTotals.INFORMATION;
import static dev.rvplan.power.GeneTotals.MEAN;
import static dev.rvplan.power.GeneTotals.THIRD;
import static dev.rvplan.power.GeneTotals.VARIANCE;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The distribution of a gene's weighted copies, together with the cumulants of the cases' part of
 * them.
 *
 * <p>Variants come in Poisson numbers, so a gene is the sum of two independent halves, and the
 * distribution follows by repeated self-convolution from a piece so small that it has at most one
 * variant. Totals run from 0 to millions, which no one lattice resolves. Each step therefore keeps
 * a fixed number of bins, fitted to the totals that are likely; low totals get a bin each.
 */
final class GeneTotals {
  /** Σ w k over a gene's variants, with weight w and MAC k. */
  static final int COPIES = 0;

  /** Σ w² k (1 − MAF): the null variance of the cases' part, over μ (1 − μ). */
  static final int INFORMATION = 1;

  /** The first three cumulants of the cases' part, given the variants' MACs. */
  static final int MEAN = 2;

  static final int VARIANCE = 3;
  static final int THIRD = 4;

  /** The variance of the totals that were merged into one bin. */
  static final int BLUR = 5;

  static final int SUMS = 6;

  private static final int BINS = 64;

  /** Bins are even in the logarithm of the total plus this. */
  private static final double OFFSET = 8;

  /** The expected variants of the first piece, and so the relative error of the variance. */
  private static final double FIRST_PIECE = 1.0 / 128;

  /** Totals less likely than this go into the nearest bin. */
  private static final double UNLIKELY = 1e-7;

  final double[] chances;

  /** Each bin's mean sums, in order of its copies. */
  final double[][] sums;

  private GeneTotals(double[] chances, double[][] sums) {
    this.chances = chances;
    this.sums = sums;
  }

  /**
   * The totals of these classes, from the highest MAC down, in a region with so many times their
   * variants.
   */
  static GeneTotals of(List<MacClass> classes, IntToDoubleFunction weights, double scale) {
    double piece = scale * classes.stream().mapToDouble(each -> each.variants).sum();
    int doublings = Math.max(0, Math.getExponent(piece / FIRST_PIECE) + 1);
    double[] chances = new double[classes.size() + 1];
    double[][] sums = new double[classes.size() + 1][SUMS];
    List<MacClass> ordered =
        classes.stream()
            .sorted(
                Comparator.comparingDouble(
                    each -> each.copies * weights.applyAsDouble(each.copies)))
            .toList();
    chances[0] = 1 - Math.scalb(piece, -doublings);
    for (int bin = 1; bin < chances.length; bin++) {
      MacClass each = ordered.get(bin - 1);
      double weight = weights.applyAsDouble(each.copies);
      chances[bin] = Math.scalb(scale * each.variants, -doublings);
      sums[bin][COPIES] = weight * each.copies;
      sums[bin][INFORMATION] = weight * weight * each.copies * each.room;
      sums[bin][MEAN] = weight * each.mean;
      sums[bin][VARIANCE] = weight * weight * each.variance;
      sums[bin][THIRD] = weight * weight * weight * each.third;
    }
    GeneTotals totals = new GeneTotals(chances, sums);
    for (int step = 0; step < doublings; step++) {
      totals = totals.doubled();
    }
    return totals;
  }

  /** The upper edges of bins that cover the likely totals of two such genes. */
  private double[] edges() {
    double low = Double.MAX_VALUE;
    double high = 0;
    for (int i = 0; i < chances.length; i++) {
      for (int j = i; j < chances.length; j++) {
        if (chances[i] * chances[j] > UNLIKELY * chances.length / BINS / BINS) {
          double total = sums[i][COPIES] + sums[j][COPIES];
          low = total < low ? total : low;
          high = total > high ? total : high;
        }
      }
    }
    double ratio = Math.pow((high + OFFSET + 0.5) / (low + OFFSET - 0.5), 1.0 / BINS);
    double[] edges = new double[BINS];
    double edge = low + OFFSET - 0.5;
    for (int bin = 0; bin < BINS; bin++) {
      edge *= ratio;
      edges[bin] = bin == BINS - 1 ? Double.MAX_VALUE : edge - OFFSET;
    }
    return edges;
  }

  private GeneTotals doubled() {
    double[] edges = edges();
    double[] masses = new double[BINS];
    double[][] moments = new double[BINS][SUMS];
    for (int i = 0, start = 0; i < chances.length; i++) {
      double[] first = sums[i];
      while (2 * first[COPIES] > edges[start]) {
        start++;
      }
      for (int j = i, bin = start; j < chances.length; j++) {
        double[] second = sums[j];
        double total = first[COPIES] + second[COPIES];
        while (total > edges[bin]) {
          bin++;
        }
        double mass = (i == j ? 1 : 2) * chances[i] * chances[j];
        double[] into = moments[bin];
        masses[bin] += mass;
        into[COPIES] += mass * total;
        into[INFORMATION] += mass * (first[INFORMATION] + second[INFORMATION]);
        into[MEAN] += mass * (first[MEAN] + second[MEAN]);
        into[VARIANCE] += mass * (first[VARIANCE] + second[VARIANCE]);
        into[THIRD] += mass * (first[THIRD] + second[THIRD]);
        into[BLUR] += mass * (first[BLUR] + second[BLUR] + total * total);
      }
    }
    double all = Arrays.stream(masses).sum();
    int kept = 0;
    for (int bin = 0; bin < BINS; bin++) {
      if (masses[bin] > 1e-100) {
        double[] own = moments[bin];
        for (int sum = 0; sum < SUMS; sum++) {
          own[sum] /= masses[bin];
        }
        own[BLUR] = Math.max(0, own[BLUR] - own[COPIES] * own[COPIES]);
        masses[kept] = masses[bin] / all;
        moments[kept++] = own;
      }
    }
    return new GeneTotals(Arrays.copyOf(masses, kept), Arrays.copyOf(moments, kept));
  }

  /** Adds to some sums those of the gene at a place from 0 to 1 within a bin. */
  void addTo(double[] into, int bin, double place) {
    double[] own = sums[bin];
    double factor =
        own[BLUR] > 0
            ? Math.max(0, 1 + (place - 0.5) * Math.sqrt(12 * own[BLUR]) / own[COPIES])
            : 1;
    for (int sum = 0; sum < BLUR; sum++) {
      into[sum] += factor * own[sum];
    }
  }
}
