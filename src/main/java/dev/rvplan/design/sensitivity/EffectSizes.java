package dev.rvplan.design.sensitivity;

import dev.rvplan.design.Outcome;
import dev.rvplan.design.question.DesignSpace;
import dev.rvplan.design.question.Question;
import dev.rvplan.design.search.Objective;
import dev.rvplan.design.search.PowerModels;
import dev.rvplan.fit.arms.Arms;
import dev.rvplan.fit.arms.SharedFit;
import dev.rvplan.gene.GeneModel;
import dev.rvplan.model.Design;
import dev.rvplan.model.Effect;
import dev.rvplan.model.HierarchicalModel;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** Varies the size of the effect: the power at each size, and the smallest that is detectable. */
final class EffectSizes {
  private static final int POINTS = 14;

  private final PowerModels models;
  private final Arms arms;
  private final Question question;

  EffectSizes(PowerModels models, Arms arms, Question question) {
    this.models = models;
    this.arms = arms;
    this.question = question;
  }

  /**
   * Solves for the odds ratio, finds the best design for that effect, and solves again.
   *
   * @param budget 0 to keep the design
   */
  @Nullable CurvePoint detectable(Design design, double budget) {
    Effect effect = question.effect();
    Double ratio = effect == null ? null : smallest(effect, design);
    if (effect == null || ratio == null) {
      return null;
    }
    DesignSpace space = question.space();
    Design better =
        budget > 0
            ? models.under(effect.withOddsRatio(ratio)).search(space).best(budget, false)
            : null;
    Double smaller = better == null ? null : smallest(effect, better);
    return better != null
            && smaller != null
            && Math.abs(Math.log(smaller)) < Math.abs(Math.log(ratio))
        ? new CurvePoint(smaller, better, space.cost(better), question.detectablePower())
        : new CurvePoint(ratio, design, space.cost(design), question.detectablePower());
  }

  private @Nullable Double smallest(Effect effect, Design design) {
    return OddsRatios.smallest(
        effect,
        ratio -> models.under(effect.withOddsRatio(ratio)).value(design),
        question.detectablePower());
  }

  /**
   * The design's power at odds ratios around the study's own and the detectable one. Arms that
   * share no variants have no odds ratio, and so no curve.
   */
  List<CurvePoint> curve(Outcome outcome, @Nullable CurvePoint detectable) {
    Effect effect = question.effect();
    SharedFit shared = arms.shared();
    double own;
    DoubleFunction<Objective> under;
    if (effect != null) {
      own = effect.oddsRatio();
      under = ratio -> models.under(effect.withOddsRatio(ratio));
    } else if (shared != null && arms.model() instanceof HierarchicalModel fitted) {
      own = shared.ratio().estimate();
      under =
          ratio ->
              models
                  .objective()
                  .under(models.estimate().with(shared.model(fitted.base(), ratio / own)));
    } else {
      return List.of();
    }
    Design design = outcome.design();
    double cost = Objects.requireNonNullElse(outcome.cost(), 0.0);
    return Arrays.stream(
            OddsRatios.spanning(
                effect == null ? GeneModel.PLAIN : effect,
                own,
                detectable == null ? own * own : detectable.series(),
                POINTS))
        .mapToObj(
            ratio ->
                new CurvePoint(
                    ratio,
                    design,
                    cost,
                    ratio == own ? outcome.power().estimate() : under.apply(ratio).power(design)))
        .toList();
  }
}
