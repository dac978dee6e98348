package dev.rvplan.history;

import dev.rvplan.common.Warning;
import java.util.List;
import java.util.Map;

/**
 * What a run has to show.
 *
 * @param files their contents by name, in the order in which to publish them
 * @param headline the main figures, for comparing runs
 */
public record Publication(
    Map<String, String> files,
    long seed,
    Map<String, String> headline,
    List<String> summary,
    List<Warning> warnings) {}
