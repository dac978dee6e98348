package dev.rvplan.model;

import java.io.Serializable;

/**
 * The sexes and the kinship of a design's people.
 *
 * @param maleCases the share of males among the cases, or among the children of trios
 * @param inbredCases the cases' inbreeding coefficient: the chance that a person's two copies of a
 *     gene descend from one
 * @param parentReads the reads that each parent needs at a site to rule a child's allele out
 * @param trios whether each case comes with both parents
 */
public record Demography(
    double maleCases,
    double maleControls,
    double inbredCases,
    double inbredControls,
    int parentReads,
    boolean trios)
    implements Serializable {
  public static final Demography USUAL = new Demography(0.5, 0.5, 0, 0, 10, false);

  public double males(Arm arm) {
    return arm.of(maleCases, maleControls);
  }

  public double inbreeding(Arm arm) {
    return arm.of(inbredCases, inbredControls);
  }
}
