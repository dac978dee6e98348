/** A study's result as people and scripts read it: a summary, tables, JSON and one HTML page. */
@NullMarked
package dev.rvplan.report;

import org.jspecify.annotations.NullMarked;
