/** Turns a finished tally, or a file of summaries, into a pilot with its warnings. */
@Internal
@NullMarked
package dev.rvplan.ingest.assemble;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
