/** A study's result as people and scripts read it: a summary, tables, JSON and one HTML page. */
@Internal
@NullMarked
package dev.rvplan.report;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
