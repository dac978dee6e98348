/** Errors, warnings, intervals and wording that every layer shares. */
@Internal
@NullMarked
package dev.rvplan.common;

import org.jspecify.annotations.NullMarked;
