/** Each gene's row at the chosen design, and the simulated check, in pieces for workers. */
@Internal
@NullMarked
package dev.rvplan.design.genes;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
