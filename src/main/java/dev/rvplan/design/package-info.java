/** Costs, constraints and the search for the best design. */
@Internal
@NullMarked
package dev.rvplan.design;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
