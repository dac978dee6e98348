/** How cases differ from controls, in the pilot and in each completed stage. */
@Internal
@NullMarked
package dev.rvplan.fit.arms;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
