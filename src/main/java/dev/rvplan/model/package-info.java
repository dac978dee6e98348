/** Rate measures, cohort frequencies and the counts of variants that they imply. */
@NullMarked
package dev.rvplan.model;

import org.jspecify.annotations.NullMarked;
