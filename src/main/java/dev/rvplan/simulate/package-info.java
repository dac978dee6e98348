/** Exact draws from the models: variants, genotypes, sequencing dropout and false calls. */
@NullMarked
package dev.rvplan.simulate;

import org.jspecify.annotations.NullMarked;
