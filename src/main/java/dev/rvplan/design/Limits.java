package dev.rvplan.design;

import dev.rvplan.model.Design;
import java.io.Serializable;

/**
 * Which numbers of people a design may have.
 *
 * @param controlsPerCase a fixed ratio, or 0 to leave it free
 * @param batch the people who are newly sequenced must be a multiple of this
 * @param existingControls controls who are already sequenced at the design's depth, and cost
 *     nothing
 */
public record Limits(
    int mostCases, int mostControls, double controlsPerCase, int batch, int existingControls)
    implements Serializable {
  public static final Limits NONE = new Limits(Design.MOST_PEOPLE, Design.MOST_PEOPLE, 0, 1, 0);

  public Limits withRatio(double ratio) {
    return new Limits(mostCases, mostControls, ratio, batch, existingControls);
  }

  boolean hasRatio() {
    return controlsPerCase > 0;
  }

  int controlsFor(int cases) {
    return (int) Math.min(Integer.MAX_VALUE, Math.round(cases * controlsPerCase));
  }

  int newControls(int controls) {
    return Math.max(0, controls - existingControls);
  }

  /** The controls that cost nothing. */
  int freeControls() {
    return Math.min(existingControls, mostControls);
  }

  public boolean allows(int cases, int controls) {
    return cases >= 2
        && controls >= 2
        && cases <= mostCases
        && controls <= mostControls
        && (cases + newControls(controls)) % batch == 0
        && (!hasRatio() || controls == controlsFor(cases));
  }
}
