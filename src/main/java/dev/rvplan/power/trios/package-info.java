/** The test of de novo mutations in trios. */
@Internal
@NullMarked
package dev.rvplan.power.trios;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
