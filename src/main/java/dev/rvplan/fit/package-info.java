/**
 * Empirical Bayes: rate measures, effects and their uncertainty from a pilot, and checks of both.
 */
@NullMarked
package dev.rvplan.fit;

import org.jspecify.annotations.NullMarked;
