/** The regression of a measured trait on carrying alleles, in one group. */
@Internal
@NullMarked
package dev.rvplan.power.linear;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
