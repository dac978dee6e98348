/**
 * What a pilot holds once it is counted: spectra, and counts by person, block, region and stage.
 */
@NullMarked
package dev.rvplan.pilot;

import org.jspecify.annotations.NullMarked;
