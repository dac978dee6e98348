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
 * @param discount 0 ≤ σ &lt; 1; the number of variants in n draws grows like n^σ
 */
@Api
public record BetaProcess(double mass, double concentration, double discount)
    implements Serializable {
  /** How near its open bounds a parameter may lie and still be integrated to full precision. */
  @Internal public static final double MARGIN = 1e-6;

  public BetaProcess {
    Require.positive("mass", mass);
    Require.belowOne("discount", discount);
    Require.that(discount <= 1 - MARGIN, "discount", "at most 0.999999", discount);
    Require.that(
        concentration + discount >= MARGIN && Double.isFinite(concentration),
        "concentration",
        "above minus the discount (" + Words.exact(-discount) + ")",
        concentration);
  }

  /** The logarithm of the constant in front of ν. */
  @Internal
  public double logScale() {
    return Math.log(mass)
        + Special.logRising(concentration + discount, 1 - discount)
        - LogGamma.value(1 - discount);
  }

  @Internal
  public BetaProcess withMass(double newMass) {
    return new BetaProcess(newMass, concentration, discount);
  }
}
