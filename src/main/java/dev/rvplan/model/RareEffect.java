package dev.rvplan.model;

/**
 * The cases' law where an effect belongs to rare alleles: commoner ones follow the controls' law.
 *
 * <p>The effect fades over about a tenth of the limit to either side. A sharp edge would be no
 * truer, and the quadrature could not integrate it.
 *
 * @param mostFrequency the true frequency up to which alleles have the effect
 */
record RareEffect(FrequencyLaw cases, FrequencyLaw controls, double mostFrequency)
    implements FrequencyLaw {
  private static final double SHARPNESS = 20;

  @Override
  public double shift(double baseFrequency) {
    return kept(baseFrequency) * cases.shift(baseFrequency);
  }

  private double kept(double baseFrequency) {
    return 1 / (1 + Math.pow(baseFrequency / mostFrequency, SHARPNESS));
  }

  @Override
  public double ratio(double baseFrequency) {
    double kept = kept(baseFrequency);
    return kept * cases.ratio(baseFrequency) + (1 - kept) * controls.ratio(baseFrequency);
  }

  @Override
  public double precision() {
    return cases.precision();
  }

  @Override
  public double largestRatio() {
    return Math.max(cases.largestRatio(), controls.largestRatio());
  }
}
