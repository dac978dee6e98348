/** Genes and other regions: the files that list them, and which of them a variant falls in. */
@Internal
@NullMarked
package dev.rvplan.regions;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
