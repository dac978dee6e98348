package dev.rvplan.forecast;

import java.io.Serializable;
import java.util.List;

/**
 * Where to trace discovery. Empty lists get defaults.
 *
 * @param drawn if above 0, one study with so many people an arm is also drawn from the model
 */
public record GrowthRequest(
    List<Integer> people, List<Double> depths, List<Integer> copies, int drawn, long seed)
    implements Serializable {}
