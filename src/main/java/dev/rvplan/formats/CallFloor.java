package dev.rvplan.formats;

import java.io.Serializable;

/** The least depth and GQ of a genotype that counts as called. One without the field passes. */
public record CallFloor(int depth, int quality) implements Serializable {
  public static final CallFloor NONE = new CallFloor(0, 0);
}
