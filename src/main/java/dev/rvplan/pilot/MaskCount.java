package dev.rvplan.pilot;

import java.io.Serializable;

/** The controls' variants in one mask. */
public record MaskCount(String name, Cohort controls) implements Serializable {}
