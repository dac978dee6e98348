package dev.rvplan.study;

import dev.rvplan.design.Question;
import dev.rvplan.fit.FitSettings;
import dev.rvplan.forecast.GrowthRequest;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One combination of a study's sweep; a study without a sweep has one.
 *
 * @param labels its label on each axis of the sweep
 * @param question null if the study only forecasts
 * @param checkReplicates how many studies to simulate at the chosen design; 0 for none
 * @param defaultCalling whether the paper's calling rule is in use only because no other was named
 */
public record SweepPoint(
    List<String> labels,
    FitSettings fit,
    @Nullable Question question,
    GrowthRequest growth,
    int checkReplicates,
    Simulation simulation,
    boolean defaultCalling)
    implements Serializable {}
