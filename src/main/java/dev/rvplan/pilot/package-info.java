/**
 * What a pilot holds once it is counted: spectra, and counts by person, block, region and stage.
 */
@Internal
@NullMarked
package dev.rvplan.pilot;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
