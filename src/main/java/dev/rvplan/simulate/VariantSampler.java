package dev.rvplan.simulate;

import dev.rvplan.numerics.Variates;

/** Draws the variants that some cohorts' chromosomes truly carry. */
interface VariantSampler {
  /** Takes a new array of a variant's copies in each cohort, and what a copy adds to a trait. */
  interface Sink {
    void accept(int[] copies, double shift);
  }

  /** Hands over each variant that anyone carries. */
  void draw(Variates random, Sink variants);

  /** Roughly how many variants one draw has to consider. */
  double work();
}
