/** Exact draws from the models: variants, genotypes, sequencing dropout and VCF output. */
@NullMarked
package dev.rvplan.simulate;

import org.jspecify.annotations.NullMarked;
