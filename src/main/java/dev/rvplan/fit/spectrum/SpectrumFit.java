package dev.rvplan.fit.spectrum;

import dev.rvplan.common.Tuning;
import dev.rvplan.model.RateMeasure;
import java.io.Serializable;
import java.util.List;

/**
 * A rate measure fitted to one spectrum, with what it takes to fit it again to resampled counts.
 *
 * @param noise d in the variance (1 + d k) × mean of the k-tons; 0 for unlinked variants
 * @param parameters the family's unbounded parameters; empty if the measure was given
 * @param logEvidence the log of the spectrum's probability under the family, up to a constant
 */
public record SpectrumFit(
    RateMeasure measure,
    Family family,
    double noise,
    List<Double> parameters,
    double logEvidence,
    boolean converged)
    implements Serializable {
  /** A kind of rate measure, with a prior. */
  public enum Family {
    /** One beta process, by Poisson maximum likelihood. */
    PAPER,
    /** One beta process under a weak prior. */
    ONE_PROCESS,
    /** Bands of frequency, of any smooth shape. */
    FREE,
    /** Bands of frequency, shaped much as those of a {@link SpectrumPrior}. */
    REFERENCE
  }

  static SpectrumFit given(RateMeasure measure) {
    return new SpectrumFit(measure, Family.PAPER, 0, List.of(), 0, true);
  }

  public boolean isGiven() {
    return parameters.isEmpty();
  }

  /** The largest reach at which forecasts from such a fit were tested. */
  public double validatedReach() {
    return isGiven()
        ? Double.POSITIVE_INFINITY
        : family == Family.REFERENCE ? Tuning.REACH_WITH_A_REFERENCE : Tuning.REACH_WITHOUT;
  }
}
