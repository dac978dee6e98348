package dev.rvplan.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rvplan.design.question.Assay;
import dev.rvplan.design.question.Criterion;
import dev.rvplan.design.question.CurveRequest;
import dev.rvplan.design.question.Depths;
import dev.rvplan.design.question.DesignSpace;
import dev.rvplan.design.question.GeneAim;
import dev.rvplan.design.question.Goal;
import dev.rvplan.design.question.Limits;
import dev.rvplan.design.question.Pooling;
import dev.rvplan.design.question.Progress;
import dev.rvplan.design.question.Question;
import dev.rvplan.design.question.Staging;
import dev.rvplan.design.question.Testing;
import dev.rvplan.design.recruit.Mix;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.arms.StageScore;
import dev.rvplan.fit.genes.GeneFit;
import dev.rvplan.model.BetaProcess;
import dev.rvplan.model.Dispersion;
import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.Variates;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.counts.KnownGene;
import dev.rvplan.testing.Scenarios;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StagingTest {
  private static final double LEVEL = 0.05;
  private static final AssociationTest TEST = AssociationTest.burden(1, LEVEL);
  private static final Cost COST = Cost.of(0, 0, 1);

  private static List<Integer> tally(IntStream alleles) {
    int[] people = new int[40];
    alleles.forEach(count -> people[count]++);
    return Arrays.stream(people).boxed().toList();
  }

  private static StageScore drawn(int people, double mean, Variates random) {
    Supplier<List<Integer>> arm =
        () -> tally(IntStream.generate(() -> random.poisson(mean)).limit(people));
    return new StageScore("stage", arm.get(), arm.get(), 10, null, 0);
  }

  /** A stage in which half of each arm has two alleles more, and the cases have so many extra. */
  private static StageScore stage(int people, int extra) {
    return new StageScore(
        "stage",
        tally(IntStream.range(0, people).map(i -> i % 2 * 2 + (extra + i) / people)),
        tally(IntStream.range(0, people).map(i -> i % 2 * 2)),
        10,
        null,
        0);
  }

  /** A stage of 30 + 30 whose Welch statistic is about this. */
  private static StageScore stage(int t) {
    return stage(30, 9 * t);
  }

  @Test
  void aSecondStageSizedByTheFirstKeepsTheLevelWherePoolingDoesNot() {
    int replicates = 20_000;
    int combined = 0;
    int pooled = 0;
    for (int replicate = 0; replicate < replicates; replicate++) {
      Variates random = new Variates(1, replicate);
      StageScore earlier = drawn(30, 6, random);
      double first = Progress.z(earlier, TEST);
      // The sizes that do most to flatter a pooled test.
      int people =
          first > 1.645
              ? 2
              : first > 0.5 ? (int) Math.max(2, 30 * (Math.pow(1.645 / first, 2) - 1)) : 300;
      StageScore later = drawn(people, 6, random);
      double second = Progress.z(later, TEST);
      Staging staging = new Staging(List.of(), List.of(0.5, 0.5));
      boolean rejects =
          Special.normal(-second) < Progress.of(List.of(earlier), staging, COST, TEST).level();
      assertThat(
              Special.normal(-Progress.of(List.of(earlier, later), staging, COST, TEST).combinedZ())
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

  /** The second stage is five times the first if that looked promising, and carriers are few. */
  @ParameterizedTest
  @CsvSource({"collapsing", "score"})
  void carrierTestsKeepTheLevelOverStagesOfUnequalArms(String kind) {
    AssociationTest test = KnownGene.test(kind, LEVEL, 1);
    Staging staging = new Staging(List.of(), List.of(0.5, 0.5));
    int replicates = 5000;
    int rejections = 0;
    for (int replicate = 0; replicate < replicates; replicate++) {
      Variates random = new Variates(2, replicate);
      IntFunction<List<Integer>> arm =
          people -> {
            int carriers = random.binomial(people, 0.02);
            return List.of(people - carriers, carriers);
          };
      StageScore first = new StageScore("first", arm.apply(100), arm.apply(900), 10, null, 0);
      int cases = Progress.z(first, test) > 0.5 ? 500 : 100;
      StageScore second =
          new StageScore("second", arm.apply(cases), arm.apply(9 * cases), 10, null, 0);
      rejections +=
          Special.normal(-Progress.of(List.of(first, second), staging, COST, test).combinedZ())
                  <= LEVEL
              ? 1
              : 0;
    }
    assertThat((double) rejections / replicates).isBetween(0.03, 0.062);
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
            GeneFit.NONE,
            List.of(stages),
            List.of(),
            null,
            List.of());
    return Planner.bare(
        fit,
        new Question(
            goal,
            new DesignSpace(COST, Depths.of(List.of(10.0)), Limits.NONE),
            true,
            new Testing(AssociationTest.burden(1, 1e-3), Scenarios.PERFECT, false, 0),
            Criterion.POWER,
            null,
            0.8,
            GeneAim.DEFAULT,
            Mix.NONE,
            null,
            Assay.EVERYTHING,
            new Staging(List.of(), weights),
            CurveRequest.DEFAULT,
            Pooling.USUAL,
            1));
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
    assertThat(plan(new Goal.Target(0.9, 1e6), List.of(), stage(1), stage(900, 40)).verdict())
        .isEqualTo(Plan.Verdict.STOP_TARGET_MET);
    assertThat(plan(new Goal.Target(0.9, 1e6), halves, stage(3)).cost().orElseThrow())
        .isLessThan(plan(new Goal.Target(0.9, 1e6), halves, stage(1)).cost().orElseThrow());
  }
}
