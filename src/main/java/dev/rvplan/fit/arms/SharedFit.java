package dev.rvplan.fit.arms;

import dev.rvplan.common.Interval;
import dev.rvplan.model.Drift;
import dev.rvplan.model.HierarchicalModel;
import dev.rvplan.model.RateMeasure;
import java.io.Serializable;
import java.util.List;

/**
 * How the arms of a hierarchical model differ from their shared base.
 *
 * @param ratio the cases' a / b
 * @param precision the cases' b; {@link dev.rvplan.model.FrequencyLaw#NO_DRIFT} if the pilot shows
 *     no drift
 * @param pinned what the data cannot identify, and the value that it was held at, in words
 */
public record SharedFit(
    Drift cases, Drift controls, Interval ratio, Interval precision, List<String> pinned)
    implements Serializable {
  /** Both arms on a base, with the cases' a multiplied by a factor. */
  public HierarchicalModel model(RateMeasure base, double factor) {
    return HierarchicalModel.of(base, new Drift(cases.a() * factor, cases.b()), controls);
  }
}
