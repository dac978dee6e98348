package dev.rvplan.model;

import dev.rvplan.common.Require;
import java.io.Serializable;

/** A share of the variants, such as the causal ones, and their frequencies in each arm. */
public record EffectComponent(double share, FrequencyLaw cases, FrequencyLaw controls)
    implements Serializable {
  public EffectComponent {
    Require.between("the share of variants", share, 0, 1);
  }

  /** With no difference between the arms in alleles that are truly commoner than a limit. */
  public EffectComponent withEffectUpTo(double frequency) {
    return cases.equals(controls) || cases instanceof RareEffect || cases.explained() > 0
        ? this
        : new EffectComponent(share, new RareEffect(cases, controls, frequency), controls);
  }
}
