/** The command line: options, runners, messages and exit statuses. */
@Internal
@NullMarked
package dev.rvplan.cli;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
