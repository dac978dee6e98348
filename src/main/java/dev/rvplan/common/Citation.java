package dev.rvplan.common;

/**
 * A published work.
 *
 * @param inText as a sentence cites it, such as {@code Welch 1947}
 * @param reference as a list of references gives it
 */
public record Citation(String inText, String reference) {}
