package dev.rvplan.forecast;

import dev.rvplan.common.Interval;
import java.io.Serializable;

/**
 * An expected count, or a ratio of two, in a follow-up with so many people in each arm.
 *
 * @param arm {@code cases}, {@code controls}, or {@link #RATIO} for the first over the second
 * @param depth 0 for complete calls
 * @param copies 0 for all variants, else those called exactly so many times in the arm
 * @param exclusive whether only variants that the other arm lacks are counted
 */
public record GrowthPoint(
    String arm, int people, double depth, int copies, boolean exclusive, Interval value)
    implements Serializable {
  public static final String RATIO = "ratio";
}
