/** Whom to sequence: the mix of ancestries, and a trait's tails. */
@Internal
@NullMarked
package dev.rvplan.design.recruit;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
