package dev.rvplan.simulate;

import dev.rvplan.common.Api;
import dev.rvplan.common.Internal;
import dev.rvplan.model.Arm;
import dev.rvplan.numerics.Variates;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The genotypes of one simulated follow-up, for a test to decide on. */
@Api
public final class SimulatedStudy {

  private final int[] people;
  private final List<StratumSize> strata;
  private final int ploidy;
  private final List<SimulatedVariant> variants;
  private final Variates random;
  private double @Nullable [] trait;

  /** Those of both arms, which on X are fewer than the people have places for. */
  long chromosomes;

  private double expectedMutations;

  SimulatedStudy(
      int[] people,
      List<StratumSize> strata,
      int ploidy,
      List<SimulatedVariant> variants,
      Variates random) {
    this.strata = strata;
    this.random = random;
    this.people = people;
    this.ploidy = ploidy;
    this.variants = Collections.unmodifiableList(variants);
    chromosomes = (long) ploidy * (people[0] + people[1]);
  }

  /** The same people, with only the variants of one mask, and its expected new mutations. */
  @Internal
  public SimulatedStudy view(List<SimulatedVariant> some, double expected) {
    SimulatedStudy view = new SimulatedStudy(people, strata, ploidy, some, random);
    view.chromosomes = chromosomes;
    view.expectedMutations = expected;
    view.trait = people[1] == 0 && expected == 0 ? trait() : null;
    return view;
  }

  /** One for each ancestry; one in all if there are none. */
  @Internal
  public List<StratumSize> strata() {
    return strata.isEmpty() ? List.of(new StratumSize(people[0], people[1])) : strata;
  }

  public int people(Arm arm) {
    return people[arm == Arm.CASES ? 0 : 1];
  }

  @Internal
  public int people(int cohort) {
    return people[cohort];
  }

  /** The chromosomes of both arms together. */
  @Internal
  public long draws() {
    return chromosomes;
  }

  /** In trios, the new mutations that would be found without an effect. */
  @Internal
  public double expectedMutations() {
    return expectedMutations;
  }

  public int ploidy() {
    return ploidy;
  }

  /**
   * In a study of one group, each person's measured trait less what covariates explain: a standard
   * normal number, plus the effects of the person's called alleles.
   */
  public double[] trait() {
    if (trait == null) {
      double[] values = new double[people[0]];
      Arrays.setAll(values, person -> random.normal());
      for (SimulatedVariant variant : variants) {
        for (int person : variant.shift == 0 ? new int[0] : variant.carriers(Arm.CASES)) {
          values[person] += variant.shift;
        }
      }
      trait = values;
    }
    return trait.clone();
  }

  /** Every variant that was called in anyone, rare or common. */
  public List<SimulatedVariant> variants() {
    return variants;
  }
}
