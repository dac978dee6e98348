package dev.rvplan.study;

import dev.rvplan.fit.PilotDepth;
import dev.rvplan.ingest.PilotSource;
import java.io.Serializable;

/**
 * A completed stage, as the study file describes it.
 *
 * @param cost what it cost, or a negative number to work it out from the prices
 */
public record StageEntry(String name, PilotSource source, PilotDepth reading, double cost)
    implements Serializable {}
