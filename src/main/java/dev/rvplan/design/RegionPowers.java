package dev.rvplan.design;

import dev.rvplan.fit.RegionShare;
import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.model.Drift;
import dev.rvplan.model.Effect;
import dev.rvplan.model.HierarchicalModel;
import dev.rvplan.numerics.Special;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.Evaluation;
import dev.rvplan.power.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Each region's power and smallest detectable effect under one design. */
final class RegionPowers {
  private static final int ODDS_RATIOS = 22;

  private RegionPowers() {}

  static List<RegionPower> of(
      List<RegionShare> regions,
      GeneSet genes,
      AssociationTest test,
      Scenario scenario,
      Design design,
      Question question) {
    if (regions.isEmpty() || !(scenario.model() instanceof HierarchicalModel model)) {
      return List.of();
    }
    Evaluation evaluation = new Evaluation(test, scenario, design);
    DoubleUnaryOperator probit = genes.interpolate(evaluation::probit);
    Effect effect =
        question.effect() != null ? question.effect() : new Effect(2, 1, 0, 0, 0, true, Drift.NONE);
    double[] ratios = OddsRatios.ladder(effect, ODDS_RATIOS);
    List<DoubleUnaryOperator> ladder = new ArrayList<>();
    for (double ratio : ratios) {
      Evaluation stronger =
          new Evaluation(
                  test,
                  scenario.with(
                      effect.withOddsRatio(ratio).on(model.base()), scenario.dispersion()),
                  design)
              .brief();
      // Far below any target, the quick value is as good as the exact one.
      ladder.add(
          genes.interpolate(
              share ->
                  stronger.rank(share) < -3 ? stronger.rank(share) : stronger.calibrated(share)));
    }
    double target = Special.probit(question.detectablePower());
    double rare = evaluation.rareVariants(Arm.CASES) + evaluation.rareVariants(Arm.CONTROLS);
    return regions.stream()
        .mapToDouble(region -> region.share().estimate())
        .mapToObj(
            share ->
                new RegionPower(
                    rare * share,
                    Special.normal(probit.applyAsDouble(share)),
                    crossing(ratios, ladder, share, target)))
        .toList();
  }

  private static @Nullable Double crossing(
      double[] ratios, List<DoubleUnaryOperator> ladder, double share, double target) {
    double before = ladder.get(0).applyAsDouble(share);
    for (int step = 1; step < ratios.length && before < target; step++) {
      double probit = ladder.get(step).applyAsDouble(share);
      if (probit >= target) {
        return ratios[step - 1]
            * Math.pow(ratios[step] / ratios[step - 1], (target - before) / (probit - before));
      }
      before = probit;
    }
    return before >= target ? ratios[0] : null;
  }
}
