package dev.rvplan.model;

import dev.rvplan.common.Require;
import dev.rvplan.common.Words;
import java.io.Serializable;

/**
 * What is known of the people, a diagnosis or a measurement, and how a gene acts on it.
 *
 * @param scale that of the effect, which is {@link EffectScale#BETA} for a normally distributed
 *     trait
 * @param prevalence the disease's; 0 stands for a rare one
 * @param varianceExplained the share of a measured trait's variance that covariates remove
 * @param tail the share of the population in either tail, if only those are sequenced; else 0. The
 *     upper tail then takes the cases' place, and the lower the controls'
 */
public record Phenotype(
    EffectScale scale,
    Inheritance inheritance,
    double prevalence,
    double varianceExplained,
    double tail)
    implements Serializable {
  public static final Phenotype DISEASE = disease(EffectScale.ODDS_RATIO, Inheritance.DOMINANT, 0);

  public Phenotype {
    Require.belowOne("prevalence", prevalence);
    Require.belowOne("variance_explained", varianceExplained);
    Require.between("tail", tail, 0, 0.5);
  }

  public static Phenotype disease(EffectScale scale, Inheritance inheritance, double prevalence) {
    return new Phenotype(scale, inheritance, prevalence, 0, 0);
  }

  public static Phenotype measured(double varianceExplained) {
    return new Phenotype(EffectScale.BETA, Inheritance.DOMINANT, 0, varianceExplained, 0);
  }

  public Phenotype inTails(double share) {
    return new Phenotype(scale, inheritance, prevalence, varianceExplained, share);
  }

  /** Whether it is a trait that is measured, and not a disease. */
  public boolean measured() {
    return scale == EffectScale.BETA;
  }

  public boolean trios() {
    return inheritance == Inheritance.DE_NOVO;
  }

  public boolean recessive() {
    return inheritance == Inheritance.RECESSIVE;
  }

  /** Whether people are sequenced at random, as one group. */
  public boolean oneGroup() {
    return measured() && tail == 0;
  }

  /** An effect in standard deviations of the trait, as those of what covariates leave of it. */
  public double inResiduals(double beta) {
    return beta / Math.sqrt(1 - varianceExplained);
  }

  /** The size of an effect as users give it, from the factor that {@link Effect} keeps it as. */
  public double size(double factor) {
    return scale.size(factor, prevalence);
  }

  /** The reverse. */
  public double factor(double size) {
    return scale.factor(size, prevalence);
  }

  /** The factor at which the risk or the share is 1. */
  public double greatestFactor() {
    return scale == EffectScale.CASE_SHARE ? factor(1) : 1 / prevalence;
  }

  public String sizeName() {
    return scale.words();
  }

  /** The people who are sequenced in a design. */
  public int people(Design design) {
    return trios() ? 3 * design.cases() : design.people();
  }

  /** A design in a phrase. */
  public String describe(Design design) {
    return tail == 0 && !trios()
        ? design.describe()
        : Words.count(design.people())
            + (trios() ? " trios at " : " people from the two tails at ")
            + Words.significant(design.depth(), 6)
            + "x";
  }
}
