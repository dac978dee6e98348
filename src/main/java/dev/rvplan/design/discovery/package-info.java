/** The genes that a design will find, given the effects that were learned from earlier results. */
@Internal
@NullMarked
package dev.rvplan.design.discovery;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
