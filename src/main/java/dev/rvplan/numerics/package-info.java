/** Quadrature, special functions and distributions that the Commons libraries lack. */
@Internal
@NullMarked
package dev.rvplan.numerics;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
