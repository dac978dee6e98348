package dev.rvplan.numerics;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.primes.Primes;

/**
 * The points of a rank-1 lattice with a random generator and shift (Cranley and Patterson 1976).
 * With a prime number of points, every coordinate is evenly stratified, as in a Latin hypercube,
 * and coordinates can be added as they are needed.
 */
public final class RandomLattice {
  private static final int STEPS = 2048;
  private static final double[] QUANTILES =
      IntStream.range(0, STEPS)
          .mapToDouble(step -> Special.probit((double) step / STEPS))
          .toArray();

  private final int points;
  private final Variates random;
  private double[] values = new double[64];
  private double[] steps = new double[64];
  private int made;
  private int taken;

  /** A lattice of so many points, which should be 1 or a prime. */
  public RandomLattice(int points, Variates random) {
    this.points = points;
    this.random = random;
  }

  /** The largest number of points, up to a limit, that a lattice may have. */
  public static int pointsUpTo(int most) {
    int points = Math.max(1, most);
    while (points > 1 && !Primes.isPrime(points)) {
      points--;
    }
    return points;
  }

  /**
   * The step that takes a second coordinate furthest from the first, in a lattice of so many
   * points.
   */
  public static long goldenStep(int points) {
    return Math.round(0.618 * points);
  }

  /**
   * Moves on to the next point. Each point must be asked for the same coordinates in the same
   * order.
   */
  public void nextPoint() {
    taken = 0;
  }

  /** The point's next coordinate, which is uniform between 0 and 1. */
  public double next() {
    if (taken == made) {
      if (made == values.length) {
        values = Arrays.copyOf(values, 2 * made);
        steps = Arrays.copyOf(steps, 2 * made);
      }
      values[made] = 1 - random.uniform();
      steps[made++] = (1.0 + random.below(Math.max(1, points - 1))) / points;
    }
    double value = values[taken] + steps[taken];
    values[taken] = value >= 1 ? value - 1 : value;
    return values[taken++];
  }

  public double normal() {
    return normal(next());
  }

  /** The normal quantile of a coordinate, to about four digits. */
  public static double normal(double uniform) {
    double place = uniform * STEPS;
    int step = (int) place;
    return step < 8 || step >= STEPS - 8
        ? Special.probit(Math.max(1e-9, Math.min(1 - 1e-9, uniform)))
        : QUANTILES[step] + (place - step) * (QUANTILES[step + 1] - QUANTILES[step]);
  }
}
