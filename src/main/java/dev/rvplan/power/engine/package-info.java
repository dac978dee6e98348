/** Applies any test's formula to the draws of a gene, mask by mask, at one design. */
@Internal
@NullMarked
package dev.rvplan.power.engine;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
