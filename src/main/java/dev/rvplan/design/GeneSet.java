package dev.rvplan.design;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.fit.RegionShare;
import dev.rvplan.numerics.Special;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Combines the powers of many regions. Regions differ only in their share of the variants, so power
 * is computed at a few shares and interpolated, and the work hardly grows with their number.
 */
final class GeneSet {
  /** Probits are near straight in the root of the share, so nodes can be this far apart. */
  private static final double NODE_RATIO = 1.7;

  private static final int BINS_PER_NODE = 6;

  /** Regions smaller than this part of the mean have no power to speak of, and share one node. */
  private static final double SMALLEST = 1e-3;

  private final GeneAim aim;
  private final double[] nodes;
  private final double[] binShares;
  private final int[] binCounts;
  private final int size;

  private GeneSet(double[] shares, double[] allShares, GeneAim aim) {
    this.aim = aim;
    size = shares.length;
    double most = Arrays.stream(allShares).max().orElseThrow();
    double least =
        Math.max(
            Arrays.stream(allShares).min().orElseThrow(),
            SMALLEST * Arrays.stream(allShares).average().orElseThrow());
    int steps = (int) Math.ceil(Math.log(most / least) / Math.log(NODE_RATIO) - 1e-9);
    nodes =
        IntStream.rangeClosed(0, steps)
            .mapToDouble(
                i -> steps == 0 ? most : least * Math.pow(most / least, (double) i / steps))
            .toArray();
    Map<Long, List<Double>> bins =
        Arrays.stream(shares)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    share -> Math.round(BINS_PER_NODE * Math.log(share) / Math.log(NODE_RATIO)),
                    TreeMap::new,
                    Collectors.toList()));
    binShares =
        bins.values().stream()
            .mapToDouble(
                bin -> bin.stream().mapToDouble(Double::doubleValue).average().orElseThrow())
            .toArray();
    binCounts = bins.values().stream().mapToInt(List::size).toArray();
  }

  /** The regions of a fit; without any, everything that was sequenced as one. */
  static GeneSet of(List<RegionShare> regions, GeneAim aim) {
    if (regions.isEmpty()) {
      return new GeneSet(new double[] {1}, new double[] {1}, GeneAim.DEFAULT);
    }
    Set<String> names =
        regions.stream().map(region -> region.counted().name()).collect(Collectors.toSet());
    for (String name : aim.named()) {
      if (!names.contains(name)) {
        throw new BadInputException(
            "regions.genes names "
                + Words.quote(name)
                + ", which is not among the regions; the nearest is "
                + Words.quote(Words.nearest(name, new TreeSet<>(names))));
      }
    }
    Set<String> named = Set.copyOf(aim.named());
    return new GeneSet(
        regions.stream()
            .filter(region -> named.isEmpty() || named.contains(region.counted().name()))
            .mapToDouble(region -> region.share().estimate())
            .toArray(),
        regions.stream().mapToDouble(region -> region.share().estimate()).toArray(),
        aim);
  }

  /** The middle region's share. */
  double typicalShare() {
    int seen = 0;
    int bin = 0;
    for (; seen + binCounts[bin] < (size + 1) / 2; bin++) {
      seen += binCounts[bin];
    }
    return binShares[bin];
  }

  int size() {
    return size;
  }

  /**
   * A cheap stand-in for a probit that is dear to compute. Nodes are computed when first needed.
   */
  DoubleUnaryOperator interpolate(DoubleUnaryOperator probit) {
    double[] known = new double[nodes.length];
    Arrays.fill(known, Double.NaN);
    IntToDoubleFunction at =
        node -> {
          known[node] = Double.isNaN(known[node]) ? probit.applyAsDouble(nodes[node]) : known[node];
          return known[node];
        };
    return share -> {
      int found = Arrays.binarySearch(nodes, share);
      int above = found >= 0 ? found : Math.min(nodes.length - 1, -found - 1);
      if (found >= 0 || above == 0) {
        return at.applyAsDouble(above);
      }
      double weight =
          (Math.sqrt(share) - Math.sqrt(nodes[above - 1]))
              / (Math.sqrt(nodes[above]) - Math.sqrt(nodes[above - 1]));
      return (1 - weight) * at.applyAsDouble(above - 1) + weight * at.applyAsDouble(above);
    };
  }

  /** The probit of the aim: the regions' mean power, or the chance of at least one discovery. */
  double combine(DoubleUnaryOperator probit) {
    if (size == 1 && (!aim.anyDiscovery() || aim.associatedFraction() == 1)) {
      return probit.applyAsDouble(binShares[0]);
    }
    double[] probits = Arrays.stream(binShares).map(interpolate(probit)).toArray();
    if (!aim.anyDiscovery()) {
      return probitOfMean(probits, binCounts);
    }
    double logNone = 0;
    for (int bin = 0; bin < probits.length; bin++) {
      logNone +=
          binCounts[bin]
              * (aim.associatedFraction() == 1 && probits[bin] > 0
                  ? Special.logNormal(-probits[bin])
                  : Math.log1p(-aim.associatedFraction() * Special.normal(probits[bin])));
    }
    return logNone < -0.5
        ? -Special.probitOfLog(logNone)
        : Special.probit(Math.max(1e-300, -Math.expm1(logNone)));
  }

  /**
   * The probit of a weighted mean of probabilities, which still ranks them when all round to 0 or
   * 1.
   */
  static double probitOfMean(double[] probits, int[] weights) {
    double total = Arrays.stream(weights).sum();
    double mean =
        IntStream.range(0, probits.length)
                .mapToDouble(i -> weights[i] * Special.normal(probits[i]))
                .sum()
            / total;
    int sign = mean < 0.5 ? 1 : -1;
    double[] logs =
        Arrays.stream(probits).map(probit -> Special.logNormal(sign * probit)).toArray();
    double top = Arrays.stream(logs).max().orElseThrow();
    return sign
        * Special.probitOfLog(
            top
                + Math.log(
                    IntStream.range(0, logs.length)
                            .mapToDouble(i -> weights[i] * Math.exp(logs[i] - top))
                            .sum()
                        / total));
  }
}
