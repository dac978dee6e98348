package dev.rvplan.design;

import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Design;
import dev.rvplan.model.Effect;

/**
 * The power of a test that is stratified by ancestry, as that of the {@link Mix#equivalent} design.
 */
record StratifiedPower(PowerModel pooled, Mix mix) implements PowerModel {
  @Override
  public double rank(Design design) {
    return pooled.rank(mix.equivalent(design));
  }

  @Override
  public double probit(Design design, boolean brief, boolean held) {
    return pooled.probit(mix.equivalent(design), brief, held);
  }

  @Override
  public void anchorAt(Design design) {
    pooled.anchorAt(mix.equivalent(design));
  }

  @Override
  public double realised(Design design) {
    return pooled.realised(mix.equivalent(design));
  }

  @Override
  public double unlinked(Design design) {
    return pooled.unlinked(mix.equivalent(design));
  }

  @Override
  public int simulatedStudies(Design design) {
    return pooled.simulatedStudies(mix.equivalent(design));
  }

  @Override
  public PowerModel withKind(String test) {
    return new StratifiedPower(pooled.withKind(test), mix);
  }

  @Override
  public PowerModel with(CohortModel arms) {
    return new StratifiedPower(pooled.with(arms), mix);
  }

  @Override
  public PowerModel with(Effect effect) {
    return new StratifiedPower(pooled.with(effect), mix);
  }
}
