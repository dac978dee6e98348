/**
 * The output folder: fingerprints of inputs, the append-only history of runs, and safe publishing.
 */
@Internal
@NullMarked
package dev.rvplan.history;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
