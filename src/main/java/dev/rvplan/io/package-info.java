/** Files through Beam's file systems, and text as people and spreadsheets save it. */
@Internal
@NullMarked
package dev.rvplan.io;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
