/** From variant records to a pilot's counts: who is in which cohort, and which variants count. */
@NullMarked
package dev.rvplan.ingest;

import org.jspecify.annotations.NullMarked;
