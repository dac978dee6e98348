/** The command line: options, runners, messages and exit statuses. */
@NullMarked
package dev.rvplan.cli;

import org.jspecify.annotations.NullMarked;
