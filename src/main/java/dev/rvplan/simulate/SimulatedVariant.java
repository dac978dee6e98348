package dev.rvplan.simulate;

import dev.rvplan.common.Api;
import dev.rvplan.common.Internal;
import dev.rvplan.model.Arm;
import dev.rvplan.numerics.Variates;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One variant of a simulated study, as it was called. */
@Api
public final class SimulatedVariant {
  private final int[] copies;

  /** What a copy adds to a measured trait. */
  final double shift;

  private final int[] @Nullable [] chromosomes;
  private final int[] draws;
  private final int ploidy;
  private final Variates random;

  /** Where a cohort's chromosomes are null, they are drawn when first asked for. */
  SimulatedVariant(
      int[] copies,
      double shift,
      int[] @Nullable [] chromosomes,
      int[] draws,
      int ploidy,
      Variates random) {
    this.shift = shift;
    this.copies = copies;
    this.chromosomes = chromosomes;
    this.draws = draws;
    this.ploidy = ploidy;
    this.random = random;
  }

  /** Its called copies in an arm. */
  public int copies(Arm arm) {
    return copies[arm == Arm.CASES ? 0 : 1];
  }

  /** Its called copies in both arms together. */
  @Internal
  public int copies() {
    return copies[0] + copies[1];
  }

  /** The number, from 0, of the person with each copy, in order. A homozygote appears twice. */
  public int[] carriers(Arm arm) {
    return Arrays.stream(chromosomes(arm == Arm.CASES ? 0 : 1))
        .map(chromosome -> chromosome / ploidy)
        .toArray();
  }

  /** Which of a cohort's chromosomes were called with it, in order. */
  @Internal
  public int[] chromosomes(int cohort) {
    int[] placed = chromosomes[cohort];
    if (placed == null) {
      placed = random.subset(draws[cohort], copies[cohort]);
      chromosomes[cohort] = placed;
    }
    return placed;
  }
}
