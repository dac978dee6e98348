package dev.rvplan.fit;

import java.io.Serializable;

/**
 * How a pilot, or one stage of it, was sequenced.
 *
 * @param depth its mean depth; 0 to take its calls as complete, or {@link #MEASURED}
 * @param key what the user calls this depth, for messages
 */
public record PilotDepth(double depth, String key) implements Serializable {
  /** Stands for the mean DP in the file. */
  public static final double MEASURED = -1;

  public static final PilotDepth COMPLETE = new PilotDepth(0, "pilot.depth");
}
