package dev.rvplan.fit;

import dev.rvplan.common.Interval;
import dev.rvplan.pilot.RegionCount;
import java.io.Serializable;

/**
 * A region's part of the pilot's rate measure.
 *
 * @param counted what the pilot found in it
 * @param share its mass over the mass of all regions together
 */
public record RegionShare(RegionCount counted, Interval share) implements Serializable {}
