package dev.rvplan.model;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Each ancestry's share of the cases and of the controls. Each list adds up to 1.
 *
 * @param inbreeding each one's coefficient; negative to take that of the arm
 */
public record AncestryShares(List<Double> cases, List<Double> controls, List<Double> inbreeding)
    implements Serializable {
  /** Those of a study without ancestries. */
  public static final AncestryShares ONE = new AncestryShares(List.of(1.0), List.of(1.0));

  public AncestryShares(List<Double> cases, List<Double> controls) {
    this(cases, controls, Collections.nCopies(cases.size(), -1.0));
  }

  /** A design's groups: one for each ancestry that an arm has. */
  public Groups groups(Design design, int ploidy, double callProbability, Demography demography) {
    List<Group> groups = new ArrayList<>();
    for (Arm arm : Arm.values()) {
      for (int ancestry = 0; ancestry < cases.size(); ancestry++) {
        double people = design.people(arm) * arm.of(cases, controls).get(ancestry);
        if (people > 0) {
          groups.add(
              new Group(
                  arm,
                  ancestry,
                  people,
                  ploidy,
                  design.depth(),
                  callProbability,
                  demography.males(arm),
                  inbreeding.get(ancestry) < 0
                      ? demography.inbreeding(arm)
                      : inbreeding.get(ancestry)));
        }
      }
    }
    return new Groups(groups);
  }
}
