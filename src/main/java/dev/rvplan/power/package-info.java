/** Association tests: how each decides on genotypes, and how often it will reject. */
@NullMarked
package dev.rvplan.power;

import org.jspecify.annotations.NullMarked;
