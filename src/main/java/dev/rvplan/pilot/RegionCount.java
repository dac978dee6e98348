package dev.rvplan.pilot;

import java.io.Serializable;

/**
 * A gene or other region, and the pilot's variants in it.
 *
 * @param extent its bases, or its listed variants; 0 if its size is unknown
 * @param rare the variants with at most {@link #RARE_COPIES} copies
 */
public record RegionCount(String name, long extent, long variants, long rare)
    implements Serializable {
  public static final int RARE_COPIES = 10;
}
