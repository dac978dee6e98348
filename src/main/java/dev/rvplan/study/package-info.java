/** The study file: its keys, its reading and checking, and the settings that it stands for. */
@Internal
@NullMarked
package dev.rvplan.study;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
