package dev.rvplan.testing;

import dev.rvplan.numerics.Variates;
import dev.rvplan.pilot.Spectrum;
import java.util.Arrays;

/**
 * The expected spectrum of a population whose size changed in steps, by the recursion of Polanski
 * and Kimmel (2003). It has nothing in common with rvplan's model.
 *
 * @param epochs each one's size and then its length, from the present back, in units of the
 *     ancestral number of chromosomes
 */
public record Coalescent(double... epochs) {
  /** The variants with each number of copies among so many chromosomes, on no particular scale. */
  private double[] expected(int draws) {
    double[] waits = new double[draws + 1];
    for (int lines = 2; lines <= draws; lines++) {
      double pairs = lines * (lines - 1.0) / 2;
      double elapsed = 0;
      for (int epoch = 0; epoch < epochs.length; epoch += 2) {
        double length = epochs[epoch + 1] / epochs[epoch];
        waits[lines] -=
            Math.exp(-pairs * elapsed) * epochs[epoch] / pairs * Math.expm1(-pairs * length);
        elapsed += length;
      }
      waits[lines] += Math.exp(-pairs * elapsed) / pairs;
    }
    double n = draws;
    double[] ktons = new double[draws + 1];
    for (int k = 1; k < draws; k++) {
      double weight = 6 / (n + 1);
      double next = 30 * (n - 2 * k) / ((n + 1) * (n + 2));
      for (int j = 2; j <= draws; j++) {
        ktons[k] += weight * waits[j];
        double after =
            (3.0 + 2 * j)
                / (j * (n + j + 1))
                * ((n - 2 * k) * next - (1.0 + j) * (n - j) / (2 * j - 1) * weight);
        weight = next;
        next = after;
      }
    }
    return ktons;
  }

  /** A pilot with about so many variants, and the new ones at ten times its size. */
  public Tenfold tenfold(int draws, double variants, Variates random) {
    double[] ktons = expected(draws);
    double scale = variants / Arrays.stream(ktons).sum();
    double[] drawn = Arrays.stream(ktons).map(mean -> random.poisson(scale * mean)).toArray();
    return new Tenfold(
        Spectrum.from("all", drawn, draws),
        scale * Arrays.stream(expected(10 * draws)).sum() - variants);
  }

  /** A pilot, and the truth about its follow-up. */
  public record Tenfold(Spectrum pilot, double newVariants) {}
}
