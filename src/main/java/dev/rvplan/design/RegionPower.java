package dev.rvplan.design;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One region under the recommended design.
 *
 * @param rareVariants the variants that the test will count in the cases and in the controls, added
 * @param detectableOddsRatio the smallest that reaches the detectable power; null if none does
 */
public record RegionPower(double rareVariants, double power, @Nullable Double detectableOddsRatio)
    implements Serializable {}
