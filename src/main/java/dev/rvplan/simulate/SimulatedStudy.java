package dev.rvplan.simulate;

import dev.rvplan.common.Api;
import dev.rvplan.common.Internal;
import dev.rvplan.model.Arm;
import java.util.Collections;
import java.util.List;

/** The genotypes of one simulated follow-up, for a test to decide on. */
@Api
public final class SimulatedStudy {
  private final int[] people;
  private final int ploidy;
  private final List<SimulatedVariant> variants;

  SimulatedStudy(int[] people, int ploidy, List<SimulatedVariant> variants) {
    this.people = people;
    this.ploidy = ploidy;
    this.variants = Collections.unmodifiableList(variants);
  }

  public int people(Arm arm) {
    return people[arm == Arm.CASES ? 0 : 1];
  }

  @Internal
  public int people(int cohort) {
    return people[cohort];
  }

  @Internal
  public int cohorts() {
    return people.length;
  }

  /** The chromosomes of both arms together. */
  @Internal
  public long draws() {
    return (long) ploidy * (people[0] + people[1]);
  }

  public int ploidy() {
    return ploidy;
  }

  /** Every variant that was called in anyone, rare or common. */
  public List<SimulatedVariant> variants() {
    return variants;
  }
}
