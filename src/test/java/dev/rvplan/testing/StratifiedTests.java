package dev.rvplan.testing;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.statistics.distribution.HypergeometricDistribution;

/** Carrier tests that are stratified by ancestry, as they are run on counts of carriers. */
public final class StratifiedTests {
  /** One ancestry's people, and the carriers among them. */
  public record Table(int cases, int controls, int carrierCases, int carrierControls) {}

  private StratifiedTests() {}

  /**
   * The two-sided exact test of Birch (1964), as in R's mantelhaen.test: given each stratum's
   * margins, the chance of a total in cases that is no likelier than the observed one.
   */
  public static double exact(List<Table> strata) {
    double[] chances = {1};
    int observed = 0;
    for (Table table : strata) {
      HypergeometricDistribution law =
          HypergeometricDistribution.of(
              table.cases() + table.controls(),
              table.cases(),
              table.carrierCases() + table.carrierControls());
      double reach = 6 * Math.sqrt(law.getVariance()) + 6;
      int least = (int) Math.max(0, Math.min(table.carrierCases(), law.getMean() - reach));
      int most = (int) Math.max(table.carrierCases(), law.getMean() + reach);
      chances =
          MathArrays.convolve(
              chances, IntStream.rangeClosed(least, most).mapToDouble(law::probability).toArray());
      observed += table.carrierCases() - least;
    }
    double likeliest = chances[observed] * (1 + 1e-7);
    return Arrays.stream(chances).filter(chance -> chance <= likeliest).sum();
  }
}
