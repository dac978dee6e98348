/** What a follow-up will find: new variants, k-tons, further sightings and excess ratios. */
@Internal
@NullMarked
package dev.rvplan.forecast;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
