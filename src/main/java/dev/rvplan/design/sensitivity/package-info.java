/** How the answer changes with the effect, the design and the test. */
@Internal
@NullMarked
package dev.rvplan.design.sensitivity;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
