/** The study file: its keys, its reading and checking, and the settings that it stands for. */
@NullMarked
package dev.rvplan.study;

import org.jspecify.annotations.NullMarked;
