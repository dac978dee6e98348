package dev.rvplan.fit;

import dev.rvplan.model.Arm;
import dev.rvplan.model.Rarity;
import dev.rvplan.pilot.Pilot;
import java.io.Serializable;
import java.util.List;

/**
 * A pilot with its settings worked out: all that a fit is made from, as plain data.
 *
 * @param rarity the variants by which the arms are compared, and overdispersion is measured
 * @param singleProcess whether to forecast from the paper's one beta process
 * @param replicates how many bootstrap fits the intervals rest on
 */
public record FitInputs(
    Pilot pilot,
    PilotCalling calling,
    ModelSpec spec,
    Rarity rarity,
    boolean singleProcess,
    int replicates,
    long seed)
    implements Serializable {
  public static FitInputs of(Pilot given, FitSettings settings) {
    Pilot pilot = withControls(given, settings.spec());
    return new FitInputs(
        pilot,
        PilotCalling.of(pilot, settings),
        settings.spec(),
        settings.rarity(),
        settings.singleProcess(),
        settings.replicates(),
        settings.seed());
  }

  /**
   * A lone cohort, such as a public reference, stands for the controls if the cases need no data.
   */
  private static Pilot withControls(Pilot pilot, ModelSpec spec) {
    boolean casesKnown =
        !(spec instanceof ModelSpec.Independent independent)
            || independent.cases().whole().isPresent();
    return casesKnown && pilot.cohorts().size() == 1 && pilot.cohort(Arm.CASES.label()).isEmpty()
        ? pilot.withCohorts(List.of(pilot.cohorts().get(0).named(Arm.CONTROLS.label())))
        : pilot;
  }

  FitInputs with(Rarity other) {
    return new FitInputs(pilot, calling, spec, other, singleProcess, replicates, seed);
  }
}
