/** Rate measures, cohort frequencies and the counts of variants that they imply. */
@Internal
@NullMarked
package dev.rvplan.model;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
