package dev.rvplan.pilot;

import java.io.Serializable;

/** The variants with so many copies in the cases and so many in the controls. */
public record JointCell(int inCases, int inControls, long variants) implements Serializable {
  /** Cells are kept up to this many copies in both arms together. */
  public static final int MOST_COPIES = 10;

  public int copies() {
    return inCases + inControls;
  }
}
