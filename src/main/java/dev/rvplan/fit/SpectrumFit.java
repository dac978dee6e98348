package dev.rvplan.fit;

import dev.rvplan.model.BetaProcess;
import dev.rvplan.model.RateMeasure;
import java.io.Serializable;
import java.util.List;

/**
 * A rate measure fitted to one spectrum, with what it takes to fit it again to resampled counts.
 *
 * @param family which {@link PriorFamily} it is from
 * @param noise d in the variance (1 + d k) × mean of the k-tons; 0 for unlinked variants
 * @param parameters the family's unbounded parameters; empty if the measure was given
 * @param logEvidence the log of the spectrum's probability under the family, up to a constant
 */
public record SpectrumFit(
    RateMeasure measure,
    String family,
    double noise,
    List<Double> parameters,
    double logEvidence,
    boolean converged)
    implements Serializable {
  static SpectrumFit given(BetaProcess process) {
    return new SpectrumFit(
        RateMeasure.of(process), PriorFamily.PAPER.name(), 0, List.of(), 0, true);
  }

  public boolean isGiven() {
    return parameters.isEmpty();
  }
}
