package dev.rvplan.pilot;

import java.io.Serializable;

/** The mean and variance of FORMAT/DP over a cohort's genotypes at the sites that were counted. */
public record ReadDepth(double mean, double variance) implements Serializable {}
