package dev.rvplan.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.rvplan.fit.Arms;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.RegionShare;
import dev.rvplan.fit.RegionShrinkage;
import dev.rvplan.model.BetaProcess;
import dev.rvplan.model.Design;
import dev.rvplan.model.Dispersion;
import dev.rvplan.model.Drift;
import dev.rvplan.model.Effect;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.pilot.RegionCount;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.testing.Scenarios;
import java.util.List;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RegionPlanTest {
  private static final BetaProcess POPULATION = new BetaProcess(3, 60, 0.6);
  private static final Effect EFFECT = new Effect(3, 0.5, 0, 0, 0, true, Drift.NONE);
  private static final Design DESIGN = new Design(2000, 2000, 30);

  private static Plan plan(GeneAim aim) {
    List<RegionShare> regions =
        RegionShrinkage.shares(
            IntStream.rangeClosed(1, 40)
                .mapToObj(i -> new RegionCount("g" + i, (long) i * i, 0, 0))
                .toList(),
            0,
            1);
    Fit fit =
        new Fit(
            List.of(),
            Arms.given(EFFECT.on(RateMeasure.of(POPULATION))),
            2,
            null,
            null,
            Dispersion.NONE,
            new TreeMap<>(),
            regions,
            List.of(),
            List.of(),
            null);
    Question plain =
        Question.of(
            new Goal.Given(DESIGN.cases(), DESIGN.controls()), Depths.of(List.of(DESIGN.depth())));
    return Planner.bare(
        fit,
        new Question(
            plain.goal(),
            plain.space(),
            false,
            new Testing(AssociationTest.burden(5, 0.04), Scenarios.PERFECT, false, 0),
            false,
            EFFECT,
            0.8,
            aim,
            Staging.NONE,
            CurveRequest.DEFAULT));
  }

  @Test
  void eachRegionsPowerIsThatOfAStudyOfItAloneAtTheCorrectedLevel() {
    Plan plan = plan(GeneAim.DEFAULT);
    for (int index : new int[] {4, 9, 14, 29}) {
      BetaProcess own = POPULATION.withMass(3 * plan.fit().regions().get(index).share().estimate());
      DoubleUnaryOperator power =
          ratio ->
              Scenarios.power(
                  AssociationTest.burden(5, 0.001),
                  Scenarios.of(Scenarios.effect(own, ratio, 0.5, 0), Scenarios.PERFECT),
                  DESIGN);
      assertThat(plan.regions().get(index).power()).isCloseTo(power.applyAsDouble(3), within(0.01));
      assertThat(power.applyAsDouble(plan.regions().get(index).detectableOddsRatio()))
          .isCloseTo(0.8, within(0.02));
    }
  }

  @Test
  void theObjectivesCombineTheRegionsAsTheySay() {
    List<Double> powers = plan(GeneAim.DEFAULT).regions().stream().map(RegionPower::power).toList();
    ToDoubleFunction<GeneAim> value = aim -> plan(aim).power().orElseThrow().estimate();
    assertThat(value.applyAsDouble(GeneAim.DEFAULT))
        .isCloseTo(
            powers.stream().mapToDouble(power -> power).average().orElseThrow(), within(0.002));
    assertThat(value.applyAsDouble(new GeneAim(true, List.of(), 0.05, true)))
        .isCloseTo(
            1 - powers.stream().mapToDouble(power -> 1 - 0.05 * power).reduce(1, (a, b) -> a * b),
            within(0.002));
    assertThat(value.applyAsDouble(new GeneAim(false, List.of("g10", "g15"), 1, true)))
        .isCloseTo((powers.get(9) + powers.get(14)) / 2, within(0.002));
    assertThatThrownBy(() -> plan(new GeneAim(false, List.of("gg40"), 1, true)))
        .hasMessageContaining("nearest is 'g40'");
  }
}
