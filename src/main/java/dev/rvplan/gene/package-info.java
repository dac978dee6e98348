/**
 * The distribution of one gene's true haplotypes and their effects, whatever the design or test.
 */
@Internal
@NullMarked
package dev.rvplan.gene;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
