package dev.rvplan.power.engine;

/** What a power is wanted for, and so how exact it must be. */
public enum Precision {
  /** Comparing designs: quick and smooth. */
  RANK,
  /** A curve, or one of many resamples. */
  BRIEF,
  REPORTED
}
