package dev.rvplan.fit;

import dev.rvplan.model.Arm;
import dev.rvplan.model.Draws;
import dev.rvplan.model.Rarity;
import dev.rvplan.numerics.Welch;
import dev.rvplan.pilot.Cohort;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.Spectrum;
import dev.rvplan.pilot.StageCount;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tests each stage by itself, and scores the forecast that the stages before it made of it. */
final class StageScorer {
  private StageScorer() {}

  static List<StageScore> score(
      Pilot pilot, PilotCalling calling, CohortFitter fitter, Rarity rarity, double dispersion) {
    List<StageScore> scores = new ArrayList<>();
    for (int index = 0; index < pilot.stages().size(); index++) {
      StageCount stage = pilot.stages().get(index);
      Pilot own = stage.own();
      Backtest forecast = null;
      Spectrum before = index == 0 ? null : pilot.stages().get(index - 1).soFar();
      if (before != null && before.variants() >= 1) {
        Draws added = calling.drawsUpTo(Fit.POOLED, index, index + 1);
        CohortFit earlier =
            fitter.fitAlone(before, calling.drawsUpTo(Fit.POOLED, 0, index), -2000L * index);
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
              size(own, Arm.CASES),
              size(own, Arm.CONTROLS),
              calling.depth(index),
              z(own, rarity),
              forecast,
              stage.seenAgain()));
    }
    return scores;
  }

  private static int size(Pilot stage, Arm arm) {
    return stage.cohort(arm.label()).map(Cohort::size).orElse(0);
  }

  private static @Nullable Double z(Pilot stage, Rarity rarity) {
    if (Math.min(size(stage, Arm.CASES), size(stage, Arm.CONTROLS)) < 2) {
      return null;
    }
    PersonCounts rare = PersonCounts.of(stage.cohorts(), rarity);
    return Welch.of(rare.of(0), rare.of(1)).z();
  }
}
