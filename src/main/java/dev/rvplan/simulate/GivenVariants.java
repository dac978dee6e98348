package dev.rvplan.simulate;

import dev.rvplan.numerics.Variates;

/**
 * So many unlinked variants, each with these true frequencies in the two arms, and this effect on a
 * trait.
 */
public record GivenVariants(int count, double inCases, double inControls, double shift) {

  /** Draws their copies among so many chromosomes in each arm, each through its first carrier. */
  VariantSampler among(int[] draws) {
    double logNoCase = draws[0] * Math.log1p(-inCases);
    double carried = -Math.expm1(logNoCase + draws[1] * Math.log1p(-inControls));
    return new VariantSampler() {
      @Override
      public void draw(Variates random, Sink variants) {
        for (int left = random.binomial(count, carried); left > 0; left--) {
          variants.accept(
              random.uniform() * carried <= -Math.expm1(logNoCase)
                  ? new int[] {
                    positive(draws[0], inCases, random), random.binomial(draws[1], inControls)
                  }
                  : new int[] {0, positive(draws[1], inControls, random)},
              shift);
        }
      }

      @Override
      public double work() {
        return count * carried;
      }
    };
  }

  private static int positive(int draws, double frequency, Variates random) {
    double logClear = Math.log1p(-frequency);
    int before =
        (int)
            Math.min(
                draws - 1, Math.log1p(Math.expm1(draws * logClear) * random.uniform()) / logClear);
    return 1 + random.binomial(draws - before - 1, frequency);
  }
}
