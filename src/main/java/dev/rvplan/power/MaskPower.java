package dev.rvplan.power;

import dev.rvplan.simulate.DrawnGene;
import java.util.function.DoubleFunction;

/** The power of one mask's test at one design, in any draw of any gene. For one thread. */
public interface MaskPower {

  /** What a power is wanted for. */
  enum Grade {
    /** Comparing designs. */
    RANK,
    /** A curve, or one of many scenarios. */
    BRIEF,
    REPORTED
  }

  /**
   * The probit of the chance to reject, before any {@link #correction}.
   *
   * @param held whether the test is held to its level
   */
  double probit(DrawnGene gene, Grade grade, boolean held);

  /** What the real test shows of those probits, run on the genes at even steps from 0 to 1. */
  default Correction correction(DoubleFunction<DrawnGene> genes, Grade grade) {
    return Correction.NONE;
  }

  /** The studies behind a reported power; 0 if it is not simulated. */
  int simulatedStudies();

  /** The variants that the test will count in a gene's cases and in its controls, added. */
  double rareVariants(DrawnGene gene);

  /**
   * The same test and design for another effect or fit, sharing what has been worked out.
   *
   * @param factor multiplies every gene's rare alleles
   */
  MaskPower under(MaskModel other, double factor);
}
