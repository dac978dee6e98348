/** From variant records to a pilot's counts: who is in which cohort, and which variants count. */
@Internal
@NullMarked
package dev.rvplan.ingest;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
