package dev.rvplan.model;

/**
 * People who are alike in all that power depends on.
 *
 * @param arm the side of the test that they are on; one group of a measured trait takes the cases'
 * @param ancestry their stratum, by its place in the pilot; 0 in a study without ancestries
 * @param people need not be whole, since a search moves shares
 * @param callProbability φ, at their depth
 */
public record Group(
    Arm arm, int ancestry, double people, int ploidy, double depth, double callProbability) {
  /** The expected number of their chromosomes that are read. */
  public double read() {
    return people * ploidy * callProbability;
  }
}
