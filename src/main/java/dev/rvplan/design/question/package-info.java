/** What a study asks, and the prices and limits that its designs must keep to. */
@Internal
@NullMarked
package dev.rvplan.design.question;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
