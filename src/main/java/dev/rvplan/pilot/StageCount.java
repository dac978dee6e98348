package dev.rvplan.pilot;

import java.io.Serializable;

/**
 * One completed stage of a study.
 *
 * @param own the stage counted by itself
 * @param soFar the pooled spectrum of this stage and all before it
 * @param seenAgain its variants that an earlier stage had found
 */
public record StageCount(String name, Pilot own, Spectrum soFar, long seenAgain)
    implements Serializable {}
