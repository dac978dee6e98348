/** Each gene's share of the variants in each cell, from the pilot and a reference. */
@Internal
@NullMarked
package dev.rvplan.fit.genes;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
