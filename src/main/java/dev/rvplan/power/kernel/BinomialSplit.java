package dev.rvplan.power.kernel;

import dev.rvplan.numerics.Special;
import java.util.stream.IntStream;

/** How a variant's copies fall among the cases: a binomial. */
final class BinomialSplit {
  final int[] inCases;
  final double[] chances;

  /**
   * Covers so many standard deviations on each side, and a few more copies for skewed shares, in at
   * least so many steps to a deviation.
   */
  BinomialSplit(int copies, double caseShare, double deviations, int steps) {
    double share = Math.max(1e-12, Math.min(1 - 1e-12, caseShare));
    double deviation = Math.sqrt(copies * share * (1 - share));
    int stride = Math.max(1, (int) (deviation / steps));
    int first = (int) Math.max(0, copies * share - deviations * (deviation + deviations / 6));
    int last =
        (int) Math.min(copies, copies * share + deviations * (deviation + deviations / 6) + 1);
    inCases =
        IntStream.rangeClosed(0, (last - first) / stride)
            .map(step -> first + step * stride)
            .toArray();
    chances = new double[inCases.length];
    double logOdds = Special.logit(share);
    double top = 0;
    for (int node = 1; node < chances.length; node++) {
      int from = inCases[node - 1];
      double logChoose =
          stride == 1
              ? Math.log((copies - from) / (from + 1.0))
              : Special.logRising(copies - from - stride + 1, stride)
                  - Special.logRising(from + 1, stride);
      chances[node] = chances[node - 1] + stride * logOdds + logChoose;
      top = Math.max(top, chances[node]);
    }
    double total = 0;
    for (int node = 0; node < chances.length; node++) {
      chances[node] = Math.exp(chances[node] - top);
      total += chances[node];
    }
    for (int node = 0; node < chances.length; node++) {
      chances[node] /= total;
    }
  }
}
