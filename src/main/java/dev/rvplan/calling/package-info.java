/** Calling rules: how likely a variant is to be called at a given sequencing depth. */
@Internal
@NullMarked
package dev.rvplan.calling;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
