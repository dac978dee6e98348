/** SKAT and SKAT-O, which see each variant of a gene apart. */
@Internal
@NullMarked
package dev.rvplan.power.kernel;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
