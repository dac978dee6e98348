package dev.rvplan.power.engine;

import dev.rvplan.numerics.Probits;
import dev.rvplan.numerics.Special;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/**
 * What a formula's power must be moved by to agree with the real test: the mean of their
 * differences in simulated studies, among genes of about the same probit.
 *
 * @param moves one for each whole probit, from the least; empty for none
 * @param studies those that it rests on
 */
public record Correction(List<Double> moves, int studies) implements Serializable {
  public static final Correction NONE = new Correction(List.of(), 0);

  private static final int LEAST = -5;
  private static final int MOST = 9;

  /** Outside these probits the formula stands. */
  static boolean covers(double probit) {
    return probit > LEAST + 1 && probit < MOST - 1;
  }

  /** The probit of the chance to reject, given the formula's. */
  double probit(double probit) {
    return moves.isEmpty() || !covers(probit) ? probit : Probits.of(chance(probit));
  }

  /** The chance to reject, given the formula's probit. */
  double chance(double probit) {
    double chance = Special.normal(probit);
    if (moves.isEmpty() || !covers(probit)) {
      return chance;
    }
    int knot = (int) (probit - LEAST);
    double above = probit - LEAST - knot;
    return Math.max(
        chance / 20,
        Math.min(1, chance + (1 - above) * moves.get(knot) + above * moves.get(knot + 1)));
  }

  /** Gathers studies, and fits a broken line to their differences by least squares. */
  static final class Builder {
    /** A knot with few studies is pulled towards 0 as if by so many more. */
    private static final double PRIOR_STUDIES = 2;

    private final double[][] products = new double[MOST - LEAST + 1][MOST - LEAST + 1];
    private final double[] differences = new double[MOST - LEAST + 1];

    void add(double probit, boolean rejected) {
      int knot = (int) (probit - LEAST);
      double[] weights = {1 - (probit - LEAST - knot), probit - LEAST - knot};
      for (int i = 0; i < 2; i++) {
        differences[knot + i] += weights[i] * ((rejected ? 1 : 0) - Special.normal(probit));
        products[knot + i][knot] += weights[i] * weights[0];
        products[knot + i][knot + 1] += weights[i] * weights[1];
      }
    }

    Correction build(int studies) {
      for (int knot = 0; knot < differences.length; knot++) {
        products[knot][knot] += PRIOR_STUDIES;
      }
      return new Correction(
          Arrays.stream(
                  new CholeskyDecomposition(MatrixUtils.createRealMatrix(products), 1e-9, 1e-12)
                      .getSolver()
                      .solve(MatrixUtils.createRealVector(differences))
                      .toArray())
              .boxed()
              .toList(),
          studies);
    }
  }
}
