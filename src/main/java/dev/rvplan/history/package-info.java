/**
 * The output folder: fingerprints of inputs, the append-only history of runs, and safe publishing.
 */
@NullMarked
package dev.rvplan.history;

import org.jspecify.annotations.NullMarked;
