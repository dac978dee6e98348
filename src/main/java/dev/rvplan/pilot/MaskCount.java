package dev.rvplan.pilot;

import java.io.Serializable;

/**
 * The controls' variants in one mask.
 *
 * @param group the first of the masks that it shares variants with, directly or through others
 */
public record MaskCount(String name, Cohort controls, int group) implements Serializable {}
