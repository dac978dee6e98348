/** Files through Beam's file systems, and text as people and spreadsheets save it. */
@NullMarked
package dev.rvplan.io;

import org.jspecify.annotations.NullMarked;
