/** Counts the records of a file's slices into tallies that add up in any order. */
@Internal
@NullMarked
package dev.rvplan.ingest.scan;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
