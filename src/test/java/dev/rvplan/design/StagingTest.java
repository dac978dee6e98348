package dev.rvplan.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rvplan.fit.Fit;
import dev.rvplan.fit.StageScore;
import dev.rvplan.model.BetaProcess;
import dev.rvplan.model.Dispersion;
import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.Variates;
import dev.rvplan.numerics.Welch;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.testing.Scenarios;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class StagingTest {
  private static final double LEVEL = 0.05;
  private static final Cost COST = Cost.of(0, 0, 1);

  private static double z(int people, Variates random) {
    Supplier<double[]> arm =
        () -> DoubleStream.generate(() -> random.poisson(6)).limit(people).toArray();
    return Welch.of(arm.get(), arm.get()).z();
  }

  private static StageScore stage(double z) {
    return new StageScore("stage", 30, 30, 10, z, null, 0);
  }

  @Test
  void aSecondStageSizedByTheFirstKeepsTheLevelWherePoolingDoesNot() {
    int replicates = 20_000;
    int combined = 0;
    int pooled = 0;
    for (int replicate = 0; replicate < replicates; replicate++) {
      Variates random = new Variates(1, replicate);
      double first = z(30, random);
      // The sizes that do most to flatter a pooled test.
      int people =
          first > 1.645
              ? 2
              : first > 0.5 ? (int) Math.max(2, 30 * (Math.pow(1.645 / first, 2) - 1)) : 300;
      double second = z(people, random);
      Staging staging = new Staging(List.of(), List.of(0.5, 0.5));
      boolean rejects =
          Special.normal(-second)
              < Progress.of(List.of(stage(first)), staging, COST, LEVEL).level();
      assertThat(
              Special.normal(
                      -Progress.of(List.of(stage(first), stage(second)), staging, COST, LEVEL)
                          .combinedZ())
                  < LEVEL)
          .isEqualTo(rejects);
      combined += rejects ? 1 : 0;
      pooled +=
          Math.sqrt(30) * first + Math.sqrt(people) * second > 1.645 * Math.sqrt(30 + people)
              ? 1
              : 0;
    }
    assertThat((double) combined / replicates).isCloseTo(LEVEL, within(0.005));
    assertThat((double) pooled / replicates).isGreaterThan(0.075);
  }

  private static Plan plan(Goal goal, List<Double> weights, StageScore... stages) {
    Fit prior = Fit.of(Scenarios.effect(new BetaProcess(10, 6, 0.6), 1.3, 1, 0));
    Fit fit =
        new Fit(
            List.of(),
            prior.arms(),
            2,
            null,
            null,
            Dispersion.NONE,
            new TreeMap<>(),
            List.of(),
            List.of(stages),
            List.of());
    return Planner.bare(
        fit,
        new Question(
            goal,
            new DesignSpace(COST, Depths.of(List.of(10.0)), Limits.NONE),
            true,
            new Testing(AssociationTest.burden(1, 1e-3), Scenarios.PERFECT, false, 0),
            false,
            null,
            0.8,
            GeneAim.DEFAULT,
            new Staging(List.of(), weights),
            CurveRequest.DEFAULT));
  }

  @Test
  void whatWasSpentIsSubtractedAndAStudyStopsWhenItShould() {
    List<Double> halves = List.of(0.5, 0.5);
    assertThat(plan(new Goal.Budget(1600), List.of(), stage(1)).cost()).contains(1000.0);
    assertThat(plan(new Goal.Budget(630), List.of(), stage(1)).verdict())
        .isEqualTo(Plan.Verdict.STOP_FUTILE);
    assertThat(plan(new Goal.Target(0.9, 800), halves, stage(0)).verdict())
        .isEqualTo(Plan.Verdict.STOP_FUTILE);
    assertThat(plan(new Goal.Target(0.9, 1e6), halves, stage(6)).verdict())
        .isEqualTo(Plan.Verdict.STOP_TARGET_MET);
    assertThat(plan(new Goal.Target(0.9, 1e6), halves, stage(1), stage(1)).verdict())
        .isEqualTo(Plan.Verdict.STOP_FINISHED);
    assertThat(
            plan(
                    new Goal.Target(0.9, 1e6),
                    List.of(),
                    stage(1),
                    new StageScore("large", 900, 900, 10, 1.0, null, 0))
                .verdict())
        .isEqualTo(Plan.Verdict.STOP_TARGET_MET);
    assertThat(plan(new Goal.Target(0.9, 1e6), halves, stage(3)).cost().orElseThrow())
        .isLessThan(plan(new Goal.Target(0.9, 1e6), halves, stage(1)).cost().orElseThrow());
  }
}
