package dev.rvplan.model;

import dev.rvplan.common.Api;
import dev.rvplan.common.Internal;
import dev.rvplan.common.Require;
import dev.rvplan.common.Words;
import dev.rvplan.numerics.Special;
import java.io.Serializable;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * The three-parameter beta process ξ = (α, c, σ), whose rate measure for variant frequencies is
 *
 * <pre>ν(dθ) = α Γ(1+c) / (Γ(1−σ) Γ(c+σ)) · θ^(−1−σ) (1−θ)^(c+σ−1) dθ.</pre>
 *
 * @param mass α &gt; 0, the expected number of variants on one chromosome
 * @param concentration c &gt; −σ; the larger it is, the fewer variants are common
 * @param discount 0 ≤ σ &lt; 1; the number of variants in n draws grows like n^σ. A fitted measure
 *     is mostly made of <i>bands</i>, with σ = −1: α c variants whose frequencies are Beta(1, c −
 *     1)
 */
@Api
public record BetaProcess(double mass, double concentration, double discount)
    implements Serializable {
  /** How near its open bounds a parameter may lie and still be integrated to full precision. */
  @Internal public static final double MARGIN = 1e-6;

  private static final double BAND = -1;

  public BetaProcess {
    Require.positive("mass", mass);
    if (discount != BAND) {
      Require.belowOne("discount", discount);
      Require.that(discount <= 1 - MARGIN, "discount", "at most 0.999999", discount);
    }
    if (!(concentration + discount >= MARGIN && Double.isFinite(concentration))) {
      Require.that(
          false,
          "concentration",
          "above minus the discount (" + Words.exact(-discount) + ")",
          concentration);
    }
  }

  /** So many variants, with frequencies of about 1 / shape. */
  @Internal
  public static BetaProcess band(double variants, double shape) {
    return new BetaProcess(variants / (shape + 1), shape + 1, BAND);
  }

  @Internal
  public boolean isBand() {
    return discount == BAND;
  }

  /** c + σ: above its reciprocal, frequencies become scarce. */
  @Internal
  public double shape() {
    return concentration + discount;
  }

  /** The logarithm of the constant in front of ν. */
  @Internal
  public double logScale() {
    return Math.log(mass)
        + Special.logRising(concentration + discount, 1 - discount)
        - LogGamma.value(1 - discount);
  }

  /** The same variants with their frequencies multiplied, which is exact for the rare ones. */
  @Internal
  public BetaProcess withFrequenciesTimes(double factor) {
    double shape = Math.max(2 * MARGIN, shape() / factor);
    return new BetaProcess(mass * factor, shape - discount, discount);
  }

  /** The variants that so many chromosomes did not show: the measure (1 − θ)^N ν(dθ). */
  @Internal
  public BetaProcess unseenIn(double draws) {
    return new BetaProcess(
        mass * Math.exp(Special.logNoSuccess(1 - discount, shape(), draws)),
        concentration + draws,
        discount);
  }

  @Internal
  public BetaProcess withMass(double newMass) {
    return new BetaProcess(newMass, concentration, discount);
  }
}
