/** Calling rules: how likely a variant is to be called at a given sequencing depth. */
@NullMarked
package dev.rvplan.calling;

import org.jspecify.annotations.NullMarked;
