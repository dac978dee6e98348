/** Fits a rate measure to one cohort's site-frequency spectrum, and to its ancestries. */
@Internal
@NullMarked
package dev.rvplan.fit.spectrum;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
