package dev.rvplan.fit.spectrum;

import dev.rvplan.common.Tuning;
import dev.rvplan.model.FrequencyBands;
import java.util.Arrays;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/**
 * A Gaussian process prior on the logarithms of the variants in each of the {@link FrequencyBands}.
 * Their common level is all but free. A departure from the centre's slope fades with distance, so a
 * pilot moves the shape strongly at the frequencies that it shows, and weakly far below them.
 */
final class BandPrior {
  private static final int BANDS = FrequencyBands.COUNT;
  private static final double LEVEL = 3;

  /** No reference: smooth, and otherwise as the pilot likes. */
  static final BandPrior FREE =
      new BandPrior(new double[BANDS], covariance(Tuning.WITHOUT_A_REFERENCE));

  final double[] centre;

  /** L with L Lᵀ the covariance, so that centre + L z is a draw for standard normal z. */
  final double[][] root;

  private BandPrior(double[] centre, double[][] covariance) {
    this.centre = centre;
    root =
        new CholeskyDecomposition(MatrixUtils.createRealMatrix(covariance), 1e-6, 1e-12)
            .getL()
            .getData();
  }

  static BandPrior around(SpectrumPrior reference) {
    double[] centre = reference.centre().stream().mapToDouble(Double::doubleValue).toArray();
    double[] bend = new double[BANDS];
    Arrays.setAll(
        bend, band -> centre[band] - centre[0] - Tuning.MIDDLE_SLOPE * FrequencyBands.STEP * band);
    boolean builtIn = reference.doubt().isEmpty();
    double[][] covariance = covariance(Tuning.AROUND_A_REFERENCE);
    for (int row = 0; row < BANDS; row++) {
      centre[row] -= builtIn ? Tuning.FLATTER * bend[row] : 0;
      for (int column = 0; column < BANDS; column++) {
        covariance[row][column] +=
            builtIn
                ? Math.pow(Tuning.FLATTER_DEVIATION, 2) * bend[row] * bend[column]
                : reference.doubt().get(Math.min(row, column) * BANDS + Math.max(row, column));
      }
    }
    return new BandPrior(centre, covariance);
  }

  private static double[][] covariance(Tuning.Roughness roughness) {
    double[] steps = new double[BANDS];
    for (int band = 1; band < BANDS; band++) {
      double common = 1 / (1 + FrequencyBands.shape(band - 1) / Tuning.COMMON_UP_TO);
      steps[band] =
          FrequencyBands.STEP
              * (common * roughness.commonSlope() + (1 - common) * roughness.rareSlope());
    }
    double[][] covariance = new double[BANDS][BANDS];
    // Each band is the sum of the steps before it, so their covariances add up in both directions.
    for (int row = 0; row < BANDS; row++) {
      double along = LEVEL * LEVEL * (row == 0 ? 1 : 0);
      for (int column = 0; column < BANDS; column++) {
        along +=
            steps[row]
                * steps[column]
                * Math.exp(-FrequencyBands.STEP * Math.abs(row - column) / roughness.memory());
        covariance[row][column] = along + (row == 0 ? 0 : covariance[row - 1][column]);
      }
    }
    for (int band = 0; band < BANDS; band++) {
      covariance[band][band] += roughness.own() * roughness.own();
    }
    covariance[0][0] += Tuning.COMMONEST_BAND * Tuning.COMMONEST_BAND;
    return covariance;
  }
}
