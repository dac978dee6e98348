/** Tables with a row for each gene: references, mutation rates and earlier results. */
@Internal
@NullMarked
package dev.rvplan.ingest.genes;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
