package dev.rvplan.fit.spectrum;

import java.io.Serializable;

/**
 * The variants with a range of copies: as observed, as the forecaster fits them, and as the paper's
 * ξ does.
 */
public record ClassCount(
    int leastCopies, int mostCopies, double observed, double fitted, double paper)
    implements Serializable {}
