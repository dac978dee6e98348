/** Genes and other regions: the files that list them, and which of them a variant falls in. */
@NullMarked
package dev.rvplan.regions;

import org.jspecify.annotations.NullMarked;
