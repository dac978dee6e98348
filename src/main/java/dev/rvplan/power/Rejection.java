package dev.rvplan.power;

import dev.rvplan.model.Arm;
import dev.rvplan.model.Dispersion;
import dev.rvplan.numerics.Welch;

/**
 * The chance that a test rejects at one design, as a probit. Every expected count is multiplied by
 * the scale, so one calculation of the spectrum serves regions of any size.
 */
public interface Rejection {
  /** A quick and smooth value, for comparing designs. */
  double rough(double scale);

  /** The value to report, which allows for small counts. */
  default double exact(double scale) {
    return rough(scale);
  }

  /**
   * The same for a curve, where a simulated value may rest on fewer studies.
   *
   * @param share the region's, which tells one of many regions from a whole study
   */
  default double brief(double scale, double share) {
    return exact(scale);
  }

  /** The studies behind the value to report; 0 if it is not simulated. */
  default int simulatedStudies() {
    return 0;
  }

  /** The expected statistic, in its standard errors under the null, and its degrees of freedom. */
  Welch statistic(double scale);

  /** The part of that statistic which a difference between the arms can fake; signed. */
  default double shift(double scale) {
    return 0;
  }

  /** The variants that the test counts in an arm, at scale 1. */
  double rareVariants(Arm arm);

  /** The alleles that the test counts in a control, at scale 1. */
  double allelesPerControl();

  /** The variance over the mean of a person's rare alleles, in a region with this share. */
  default double dispersion(Dispersion measured, double share) {
    return measured.in(share, allelesPerControl());
  }
}
