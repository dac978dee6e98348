/** Who is in which cohort: sample sheets, statuses and populations. */
@Internal
@NullMarked
package dev.rvplan.ingest.samples;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
