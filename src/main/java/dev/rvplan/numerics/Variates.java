package dev.rvplan.numerics;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;

/** Random numbers from a seeded stream, for distributions whose parameters change at every draw. */
public final class Variates {
  private final UniformRandomProvider source;
  private final ZigguratSampler.NormalizedGaussian gaussian;

  /** Streams with one seed and different numbers are independent, whatever order they run in. */
  public Variates(long seed, long stream) {
    source =
        RandomSource.XO_RO_SHI_RO_128_PP.create(
            RandomSource.SPLIT_MIX_64.create(seed).nextLong() + stream);
    gaussian = ZigguratSampler.NormalizedGaussian.of(source);
  }

  /** Uniform on (0, 1], so that its logarithm is finite. */
  public double uniform() {
    return 1 - source.nextDouble();
  }

  public int below(int bound) {
    return source.nextInt(bound);
  }

  public double normal() {
    return gaussian.sample();
  }

  /** Exponential with mean 1. */
  public double exponential() {
    return -Math.log(uniform());
  }

  public int poisson(double mean) {
    return mean > 0 ? PoissonSampler.of(source, mean).sample() : 0;
  }

  /** Poisson, given that it is not 0. Past a mean of 30 it is a rounded normal. */
  public int positivePoisson(double mean) {
    if (mean > 30) {
      return (int) Math.max(1, Math.round(mean + Math.sqrt(mean) * normal()));
    }
    return Math.max(1, Special.poissonQuantile(mean, 1 + uniform() * Math.expm1(-mean)));
  }

  /** Gamma with scale 1; 0 where a tiny shape makes the value underflow. */
  public double gamma(double shape) {
    return Math.exp(logGamma(shape));
  }

  /** Beta, worked in logarithms because shapes near 0 are common here. */
  public double beta(double alpha, double beta) {
    return Special.logistic(logGamma(alpha) - logGamma(beta));
  }

  private double logGamma(double shape) {
    if (shape < 1) {
      return logGamma(shape + 1) + Math.log(uniform()) / Math.max(shape, 1e-300);
    }
    return Math.log(AhrensDieterMarsagliaTsangGammaSampler.of(source, shape, 1).sample());
  }

  /** Binomial, by splitting at an order statistic until few successes are left to skip between. */
  public int binomial(int n, double p) {
    if (n == 0 || p <= 0) {
      return 0;
    }
    if (p > 0.5) {
      return n - binomial(n, 1 - p);
    }
    if (n * p > 24) {
      int rank = 1 + (int) (n * p);
      double split = beta(rank, n + 1 - rank);
      return split <= p
          ? rank + binomial(n - rank, (p - split) / (1 - split))
          : binomial(rank - 1, p / split);
    }
    double logFailure = Math.log1p(-p);
    int successes = -1;
    for (double trial = 0; trial <= n; successes++) {
      trial += Math.floor(Math.log(uniform()) / logFailure) + 1;
    }
    return successes;
  }

  /** A sorted sample of distinct numbers from 0 to n − 1. */
  public int[] subset(int n, int size) {
    if (size > n / 16) {
      int[] chosen = new int[size];
      for (int i = 0, taken = 0; taken < size; i++) {
        if (below(n - i) < size - taken) {
          chosen[taken++] = i;
        }
      }
      return chosen;
    }
    int[] chosen = new int[size];
    for (int distinct = 0; distinct < size; ) {
      for (int i = distinct; i < size; i++) {
        chosen[i] = below(n);
      }
      Arrays.sort(chosen);
      distinct = 1;
      for (int i = 1; i < size; i++) {
        if (chosen[i] != chosen[distinct - 1]) {
          chosen[distinct++] = chosen[i];
        }
      }
    }
    return chosen;
  }

  /** An index, with chance in proportion to the steps of a cumulative sum, among its first n. */
  public int pick(double[] cumulative, int n) {
    int found = Arrays.binarySearch(cumulative, 0, n, uniform() * cumulative[n - 1]);
    return found >= 0 ? found : -found - 1;
  }
}
