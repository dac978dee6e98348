package dev.rvplan.model;

/** The expected numbers of one cohort's variants: γ_k for small k, and their sum over all k. */
public final class ExpectedSpectrum {
  private final double[] ktons;
  private final double variants;

  ExpectedSpectrum(double[] ktons, double variants) {
    this.ktons = ktons;
    this.variants = variants;
  }

  /** The variants called exactly so many times. */
  public double ktons(int copies) {
    return ktons[copies];
  }

  /** The variants called from least to most times. */
  public double between(int least, int most) {
    double sum = 0;
    for (int k = least; k <= most; k++) {
      sum += ktons[k];
    }
    return sum;
  }

  /** The variants called at least once. */
  public double variants() {
    return variants;
  }

  ExpectedSpectrum plus(double[] moreKtons, double weight, double moreVariants) {
    double[] sum = ktons.clone();
    for (int k = 1; k < sum.length; k++) {
      sum[k] += weight * moreKtons[k];
    }
    return new ExpectedSpectrum(sum, variants + moreVariants);
  }
}
