/** Which genes and masks an allele belongs to, by what annotators wrote of it. */
@Internal
@NullMarked
package dev.rvplan.ingest.annotation;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
