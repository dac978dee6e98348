/** A study's power at any design, and the searches for the best or the cheapest. */
@Internal
@NullMarked
package dev.rvplan.design.search;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
