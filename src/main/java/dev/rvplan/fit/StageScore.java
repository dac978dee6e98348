package dev.rvplan.fit;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What one completed stage showed.
 *
 * @param depth its mean depth, or 0 if its calls were taken as complete
 * @param z Welch's test on its own pooled-rare alleles, as a normal score; null without both arms
 * @param forecast its new variants as the stages before it forecast them; null for the first
 * @param seenAgain its variants that were already known
 */
public record StageScore(
    String name,
    int cases,
    int controls,
    double depth,
    @Nullable Double z,
    @Nullable Backtest forecast,
    long seenAgain)
    implements Serializable {}
