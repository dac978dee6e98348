/** Exact draws from the models: variants, genotypes, sequencing dropout and false calls. */
@Internal
@NullMarked
package dev.rvplan.simulate;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
