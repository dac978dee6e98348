package dev.rvplan.fit.effects;

import java.util.Arrays;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/**
 * Maximises the penalised marginal likelihood of an {@link EffectPrior} by Newton's method. The
 * curvature is the information of Louis (1982): the prior's variance of the features, less each
 * gene's posterior variance.
 */
final class PriorOptimiser {
  private static final int MOST_STEPS = 60;
  private static final double CONVERGED = 2e-3;

  /** No step moves a parameter by more than so many of its prior's standard deviations. */
  private static final double LONGEST_STEP = 1.5;

  private final EffectPrior prior;
  private final double[] means;
  private final double[] deviations;
  double[] parameters;

  /** The inverse of the curvature at the maximum: Laplace's approximation of the posterior. */
  RealMatrix covariance;

  boolean converged;

  PriorOptimiser(EffectPrior prior) {
    this.prior = prior;
    means = prior.means();
    deviations = prior.deviations();
    parameters = prior.start();
    covariance = MatrixUtils.createRealIdentityMatrix(means.length);
  }

  /** Climbs from the last maximum, and returns the new one's height. */
  double maximise(Likelihoods likelihoods) {
    double height = height(likelihoods, parameters);
    converged = false;
    for (int step = 0; step < MOST_STEPS && !converged; step++) {
      double[] slope = slope(likelihoods);
      double[] move = covariance.operate(slope);
      converged = MathArrays.linearCombination(slope, move) < CONVERGED;
      double longest =
          Arrays.stream(MathArrays.ebeDivide(move, deviations)).map(Math::abs).max().orElseThrow();
      for (double part = Math.min(1, LONGEST_STEP / longest); !converged; part /= 2) {
        double[] next = MathArrays.ebeAdd(parameters, MathArrays.scale(part, move));
        double reached = height(likelihoods, next);
        if (reached > height) {
          parameters = next;
          height = reached;
          break;
        }
        converged = part * longest < 1e-4;
      }
    }
    return height + likelihoods.logScale;
  }

  /** What turns the last maximum's height into the log marginal likelihood, by Laplace's method. */
  double logVolume() {
    return 0.5 * Math.log(new LUDecomposition(covariance, 1e-300).getDeterminant())
        - StatUtils.sumLog(deviations);
  }

  private double height(Likelihoods likelihoods, double[] at) {
    double[][] chances = prior.chances(at);
    double[] posterior = new double[prior.grid.count()];
    double sum = 0;
    for (int gene = 0; gene < likelihoods.scaled.length; gene++) {
      sum += Math.log(likelihoods.posterior(gene, chances[prior.stratum(gene)], posterior));
    }
    for (int j = 0; j < at.length; j++) {
      sum -= 0.5 * Math.pow((at[j] - means[j]) / deviations[j], 2);
    }
    return sum;
  }

  /** The gradient. It also sets the {@link #covariance}. */
  private double[] slope(Likelihoods likelihoods) {
    double[][] chances = prior.chances(parameters);
    double[][] surplus = new double[chances.length][prior.grid.count()];
    int[] genes = new int[chances.length];
    double[] posterior = new double[prior.grid.count()];
    double[] features = new double[means.length];
    double[][] curvature = new double[means.length][means.length];
    for (int gene = 0; gene < likelihoods.scaled.length; gene++) {
      int stratum = prior.stratum(gene);
      likelihoods.posterior(gene, chances[stratum], posterior);
      genes[stratum]++;
      for (int point = 0; point < posterior.length; point++) {
        surplus[stratum][point] += posterior[point] - chances[stratum][point];
      }
      prior.features(stratum, posterior, features);
      addSquare(features, 1, curvature);
    }
    double[] slope = new double[means.length];
    Arrays.setAll(slope, j -> (means[j] - parameters[j]) / (deviations[j] * deviations[j]));
    for (int stratum = 0; stratum < chances.length; stratum++) {
      prior.features(stratum, surplus[stratum], features);
      slope = MathArrays.ebeAdd(slope, features);
      prior.features(stratum, chances[stratum], features);
      addSquare(features, -genes[stratum], curvature);
      for (int point = 1; point < posterior.length; point++) {
        prior.features(stratum, point, features);
        addSquare(features, -surplus[stratum][point], curvature);
      }
    }
    covariance = inverse(curvature);
    return slope;
  }

  /** Adds to the lower triangle only. */
  private static void addSquare(double[] vector, double weight, double[][] into) {
    for (int i = 0; i < vector.length; i++) {
      double own = weight * vector[i];
      for (int j = 0; j <= i; j++) {
        into[i][j] += own * vector[j];
      }
    }
  }

  /**
   * Adds the penalty's curvature, and inverts. Where the likelihood curves upwards it is taken as
   * flat, so that every step climbs and no variance passes the prior's.
   */
  private RealMatrix inverse(double[][] curvature) {
    RealMatrix scaled = MatrixUtils.createRealMatrix(means.length, means.length);
    for (int i = 0; i < means.length; i++) {
      for (int j = 0; j <= i; j++) {
        double value = curvature[i][j] * deviations[i] * deviations[j] + (i == j ? 1 : 0);
        scaled.setEntry(i, j, value);
        scaled.setEntry(j, i, value);
      }
    }
    EigenDecomposition axes = new EigenDecomposition(scaled);
    RealMatrix directions = MatrixUtils.createRealDiagonalMatrix(deviations).multiply(axes.getV());
    return directions
        .multiply(
            MatrixUtils.createRealDiagonalMatrix(
                Arrays.stream(axes.getRealEigenvalues())
                    .map(value -> 1 / Math.max(1, value))
                    .toArray()))
        .multiply(directions.transpose());
  }
}
