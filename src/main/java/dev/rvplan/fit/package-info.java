/**
 * Empirical Bayes: rate measures, effects and their uncertainty from a pilot, and checks of both.
 */
@Internal
@NullMarked
package dev.rvplan.fit;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
