package dev.rvplan.numerics;

import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * The bivariate normal distribution function, by Sheppard's integral over the arcsine of the
 * correlation.
 */
public final class BivariateNormal {
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(6, 0, 1);

  private BivariateNormal() {}

  /**
   * P(X &lt; h, Y &lt; k) for standard normal X and Y with a correlation from 0 to 1, to about
   * 0.001.
   */
  public static double below(double h, double k, double correlation) {
    double first = Probits.chance(h);
    double second = Probits.chance(k);
    double least = Math.min(first, second);
    if (correlation > 1 - 1e-6) {
      return least;
    }
    // With t = tan(θ / 2), neither a sine nor an arcsine is needed.
    double end = correlation / (1 + Math.sqrt(1 - correlation * correlation));
    double sum = 0;
    for (int node = 0; node < RULE.getNumberOfPoints(); node++) {
      double t = end * RULE.getPoint(node);
      double sine = 2 * t / (1 + t * t);
      sum +=
          RULE.getWeight(node)
              / (1 + t * t)
              * Math.exp(-(h * h + k * k - 2 * h * k * sine) / (2 * (1 - sine * sine)));
    }
    return Math.min(least, first * second + end * sum / Math.PI);
  }
}
