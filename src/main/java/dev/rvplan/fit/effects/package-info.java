/** The distribution of effects over genes, learned from earlier results by empirical Bayes. */
@Internal
@NullMarked
package dev.rvplan.fit.effects;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
