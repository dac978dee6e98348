package dev.rvplan.simulate;

import dev.rvplan.model.BetaProcess;
import dev.rvplan.numerics.Variates;

/**
 * The Indian buffet process for one cohort of the independent model. Chromosome m brings Poisson(α
 * (c+σ)_(m−1) / (c+1)_(m−1)) variants that no earlier one had, and later chromosomes take each of
 * those as from a Pólya urn, that is with a Beta(1−σ, c+σ+m−1) frequency. Nothing is cut off.
 */
final class BuffetSampler implements VariantSampler {
  private final BetaProcess process;
  private final int cohort;
  private final int cohorts;
  private final double[] cumulative;

  BuffetSampler(BetaProcess process, int draws, int cohort, int cohorts) {
    this.process = process;
    this.cohort = cohort;
    this.cohorts = cohorts;
    cumulative = new double[draws];
    double rate = process.mass();
    for (int m = 0; m < draws; m++) {
      cumulative[m] = (m == 0 ? 0 : cumulative[m - 1]) + rate;
      rate *=
          (process.concentration() + process.discount() + m) / (process.concentration() + 1 + m);
    }
  }

  @Override
  public double work() {
    return cumulative.length == 0 ? 0 : cumulative[cumulative.length - 1];
  }

  @Override
  public void draw(Variates random, Sink variants) {
    for (int left = random.poisson(work()); left > 0; left--) {
      int earlier = random.pick(cumulative, cumulative.length);
      double frequency =
          random.beta(
              1 - process.discount(), process.concentration() + process.discount() + earlier);
      int[] copies = new int[cohorts];
      copies[cohort] = 1 + random.binomial(cumulative.length - earlier - 1, frequency);
      variants.accept(copies, 0);
    }
  }
}
