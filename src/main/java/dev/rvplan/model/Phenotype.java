package dev.rvplan.model;

import dev.rvplan.common.Require;
import dev.rvplan.common.Words;
import java.io.Serializable;

/**
 * What is known of the people: a diagnosis, or a measurement.
 *
 * @param measured whether it is a normally distributed trait, and not a disease
 * @param varianceExplained the share of that trait's variance that covariates remove
 * @param tail the share of the population in either tail, if only those are sequenced; else 0. The
 *     upper tail then takes the cases' place, and the lower the controls'
 */
public record Phenotype(boolean measured, double varianceExplained, double tail)
    implements Serializable {
  public static final Phenotype DISEASE = new Phenotype(false, 0, 0);

  public Phenotype {
    Require.belowOne("variance_explained", varianceExplained);
    Require.between("tail", tail, 0, 0.5);
  }

  public static Phenotype measured(double varianceExplained) {
    return new Phenotype(true, varianceExplained, 0);
  }

  public Phenotype inTails(double share) {
    return new Phenotype(true, varianceExplained, share);
  }

  /** Whether people are sequenced at random, as one group. */
  public boolean oneGroup() {
    return measured && tail == 0;
  }

  /** An effect in standard deviations of the trait, as those of what covariates leave of it. */
  public double inResiduals(double beta) {
    return beta / Math.sqrt(1 - varianceExplained);
  }

  /** The size of an effect as users give it, from the factor that {@link Effect} keeps it as. */
  public double size(double factor) {
    return measured ? Math.log(factor) : factor;
  }

  public String sizeName() {
    return measured ? "beta" : "odds ratio";
  }

  /** A design in a phrase. */
  public String describe(Design design) {
    return tail == 0
        ? design.describe()
        : Words.count(design.people())
            + " people from the two tails at "
            + Words.significant(design.depth(), 6)
            + "x";
  }
}
