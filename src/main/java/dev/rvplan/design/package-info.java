/** Costs, constraints and the search for the best design. */
@NullMarked
package dev.rvplan.design;

import org.jspecify.annotations.NullMarked;
