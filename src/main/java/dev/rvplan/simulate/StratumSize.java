package dev.rvplan.simulate;

/** The people of one stratum of a simulated study. Each arm's are numbered stratum by stratum. */
public record StratumSize(int cases, int controls) {}
