/** Quadrature, special functions and distributions that the Commons libraries lack. */
@NullMarked
package dev.rvplan.numerics;

import org.jspecify.annotations.NullMarked;
