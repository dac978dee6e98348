package dev.rvplan.simulate;

import dev.rvplan.numerics.Variates;
import java.util.function.Consumer;

/** Draws the variants that some cohorts' chromosomes truly carry. */
interface VariantSampler {
  /** Hands over, for each variant that anyone carries, a new array of its copies in each cohort. */
  void draw(Variates random, Consumer<int[]> variants);

  /** Roughly how many variants one draw has to consider. */
  double work();
}
