package dev.rvplan.numerics;

/** Wilson and Hilferty's map between a skewed variable, in standard units, and a normal one. */
public final class WilsonHilferty {
  /** Past this the cube root is no longer a fair picture of a distribution's shape. */
  private static final double MOST_SKEWNESS = 3;

  private WilsonHilferty() {}

  /** The quantile at a normal score of a gamma variable with mean 1; never quite 0. */
  public static double gamma(double shape, double score) {
    double spread = 1 / (3 * Math.sqrt(shape));
    double root = Math.max(0.01, 1 - spread * spread + spread * score);
    return root * root * root;
  }

  /** The normal score with the same tail probability as a standardised value. */
  public static double toNormal(double value, double skewness) {
    double skew = Math.max(-MOST_SKEWNESS, Math.min(MOST_SKEWNESS, skewness));
    if (Math.abs(skew) < 1e-6) {
      return value;
    }
    // Near and past the gamma's end the map goes on in a straight line, and so stays increasing.
    double inside = 1 + skew * value / 2;
    double root = inside > 0.125 ? Math.cbrt(inside) : 0.5 + (inside - 0.125) * 4 / 3;
    return 6 / skew * (root - 1) + skew / 6;
  }
}
