package dev.rvplan.power;

import dev.rvplan.calling.FalseCalls;
import dev.rvplan.model.Design;
import dev.rvplan.numerics.Special;

/**
 * What a design will call of one true haplotype: a Poisson number of copies in each arm, which a
 * test keeps if their sum k is within its limits.
 *
 * @param inCases the mean in the cases, before those limits
 * @param kept E[k; kept] over E[k]
 * @param keptPairs E[k (k − 1); kept] over E[k (k − 1)]
 * @param weight the test's, at the MAC that a kept copy's variant has on average
 * @param shift what a copy adds to a measured trait
 */
record CalledCopies(
    double inCases, double inControls, double kept, double keptPairs, double weight, double shift) {

  /** The copies under a test, among so many chromosomes. */
  static CalledCopies of(
      double inCases, double inControls, double shift, AssociationTest test, long draws) {
    double mean = inCases + inControls;
    int least = test.rarity().leastCopies();
    int most = test.rarity().mostCopiesIn(draws);
    double kept = atMost(mean, most - 1) - atMost(mean, least - 2);
    if (!(kept > 1e-12 && mean > 0)) {
      return new CalledCopies(0, 0, 0, 0, 0, 0);
    }
    double pairs = Math.max(0, atMost(mean, most - 2) - atMost(mean, least - 3));
    return new CalledCopies(
        inCases, inControls, kept, pairs, test.weight(1 + mean * pairs / kept, draws), shift);
  }

  /** What the limit on copies adds to the variance of those that are kept. */
  double excessVariance() {
    return mean() * mean() * (keptPairs - kept * kept);
  }

  /** These copies, given that they pass a limit which they do with this chance. */
  CalledCopies givenKept(double chance) {
    return new CalledCopies(
        inCases * kept / chance, inControls * kept / chance, 1, 1, weight, shift);
  }

  /** The copies of a site's false calls. */
  static CalledCopies ofFalseSite(
      FalseCalls wrong, AssociationTest test, Design design, long draws) {
    return of(wrong.rate() * design.cases(), wrong.rate() * design.controls(), 0, test, draws);
  }

  /** The Poisson distribution function; past 40, by Wilson and Hilferty's cube root. */
  static double atMost(double mean, int count) {
    if (count < 0 || mean > count + 7 * Math.sqrt(count + 1.0) + 25) {
      return 0;
    }
    if (count > mean + 6 * Math.sqrt(mean) + 6) {
      return 1;
    }
    if (count > 40) {
      return Special.normal(
          3
              * Math.sqrt(count + 1.0)
              * (1 - 1 / (9.0 * (count + 1)) - Math.cbrt(mean / (count + 1))));
    }
    double sum = 1;
    for (int k = count; k > 0; k--) {
      sum = 1 + sum * mean / k;
    }
    return sum * Math.exp(-mean);
  }

  double mean() {
    return inCases + inControls;
  }

  /** The copies that are kept. */
  double copies() {
    return mean() * kept;
  }

  /** The mean MAC of a kept copy's variant. */
  double mac() {
    return 1 + mean() * keptPairs / kept;
  }
}
