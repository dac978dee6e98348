/** What a follow-up will find: new variants, k-tons, further sightings and excess ratios. */
@NullMarked
package dev.rvplan.forecast;

import org.jspecify.annotations.NullMarked;
