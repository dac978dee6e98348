package dev.rvplan.history;

/**
 * An input as it was when a run read it.
 *
 * @param path relative to the study file's folder, if it is inside it
 * @param modified the time of its last change, in milliseconds since 1970
 * @param fingerprint {@code sha256:} and the digest of its contents; for a file over 1 GiB, {@code
 *     stat:} and a digest of its size and time, since reading it would take as long as counting it
 */
public record InputFile(String path, long bytes, long modified, String fingerprint) {}
