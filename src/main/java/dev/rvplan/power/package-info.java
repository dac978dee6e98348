/** Association tests: how each decides on genotypes, and how often it will reject. */
@Internal
@NullMarked
package dev.rvplan.power;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
