/** Tests that see a gene as counts in two arms, and the sums over their tables. */
@Internal
@NullMarked
package dev.rvplan.power.counts;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
