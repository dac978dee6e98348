package dev.rvplan.study;

/**
 * One key of the study file.
 *
 * @param path its sections and name, joined by dots; {@code []} stands for each item of a list
 */
public record Key(String path, ValueType type, String description) {}
