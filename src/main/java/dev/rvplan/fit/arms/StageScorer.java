package dev.rvplan.fit.arms;

import dev.rvplan.fit.CohortFit;
import dev.rvplan.fit.PilotCalling;
import dev.rvplan.fit.spectrum.Backtest;
import dev.rvplan.fit.spectrum.CohortFitter;
import dev.rvplan.fit.spectrum.Extrapolation;
import dev.rvplan.model.Arm;
import dev.rvplan.model.Draws;
import dev.rvplan.model.Rarity;
import dev.rvplan.pilot.Cohort;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.Spectrum;
import dev.rvplan.pilot.StageCount;
import java.util.ArrayList;
import java.util.List;

/**
 * Tallies each stage's own rare alleles, and scores the forecast that the stages before it made of
 * it.
 */
public final class StageScorer {
  private StageScorer() {}

  public static List<StageScore> score(
      Pilot pilot, PilotCalling calling, CohortFitter fitter, Rarity rarity, double dispersion) {
    List<StageScore> scores = new ArrayList<>();
    for (int index = 0; index < pilot.stages().size(); index++) {
      StageCount stage = pilot.stages().get(index);
      Pilot own = stage.own();
      Backtest forecast = null;
      Spectrum before = index == 0 ? null : pilot.stages().get(index - 1).soFar();
      if (before != null && before.variants() >= 1) {
        Draws added = calling.pooledDraws(index, index + 1);
        CohortFit earlier = fitter.fitAlone(before, calling.pooledDraws(0, index), -2000L * index);
        forecast =
            new Backtest(
                before.draws(),
                added.count(),
                Extrapolation.newVariants(earlier, added, dispersion),
                stage.soFar().variants() - before.variants());
      }
      scores.add(
          new StageScore(
              stage.name(),
              byAlleles(own, Arm.CASES, rarity),
              byAlleles(own, Arm.CONTROLS, rarity),
              calling.stages().get(index).depth(),
              forecast,
              stage.seenAgain()));
    }
    return scores;
  }

  private static List<Integer> byAlleles(Pilot stage, Arm arm, Rarity rarity) {
    int cohort = stage.cohorts().stream().map(Cohort::name).toList().indexOf(arm.label());
    return cohort < 0 ? List.of() : PersonCounts.of(stage.cohorts(), rarity).byAlleles(cohort);
  }
}
