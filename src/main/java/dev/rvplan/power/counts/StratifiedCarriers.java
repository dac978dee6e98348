package dev.rvplan.power.counts;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.statistics.distribution.HypergeometricDistribution;

/**
 * The exact test of a common odds ratio in several strata (Birch 1964), as in R's mantelhaen.test.
 * Given each stratum's carriers, the cases among them are hypergeometric, and their sum is the
 * statistic.
 */
final class StratifiedCarriers {
  private static final double TIE = 1 + 1e-7;

  private StratifiedCarriers() {}

  /** The p-value of the carriers, who are the people with a burden above 0. */
  static double pValue(List<double[]> cases, List<double[]> controls, boolean twoSided) {
    double[] chances = {1};
    int observed = 0;
    for (int stratum = 0; stratum < cases.size(); stratum++) {
      int inCases = carriers(cases.get(stratum));
      int people = cases.get(stratum).length + controls.get(stratum).length;
      HypergeometricDistribution law =
          HypergeometricDistribution.of(
              Math.max(1, people),
              cases.get(stratum).length,
              inCases + carriers(controls.get(stratum)));
      double reach = 10 * Math.sqrt(people > 1 ? law.getVariance() : 0) + 10;
      int least = (int) Math.max(0, Math.min(inCases, law.getMean() - reach));
      int most = (int) Math.max(inCases, law.getMean() + reach);
      chances =
          MathArrays.convolve(
              chances, IntStream.rangeClosed(least, most).mapToDouble(law::probability).toArray());
      observed += inCases - least;
    }
    double likeliest = chances[observed] * TIE;
    return Math.min(
        1,
        twoSided
            ? Arrays.stream(chances).filter(chance -> chance <= likeliest).sum()
            : Arrays.stream(chances, observed, chances.length).sum());
  }

  private static int carriers(double[] burdens) {
    return (int) Arrays.stream(burdens).filter(burden -> burden > 0).count();
  }
}
