package dev.rvplan.design;

import dev.rvplan.calling.Protocol;
import dev.rvplan.model.Effect;
import dev.rvplan.power.AssociationTest;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a plan depends on beside the fit.
 *
 * @param priced false if the space's costs are only placeholders, as they may be for a given design
 * @param assurance whether to maximise power averaged over the fit's uncertainty
 * @param effect the assumed effect, if there is one
 * @param detectablePower the power at which an effect counts as detectable
 */
public record Question(
    Goal goal,
    DesignSpace space,
    boolean priced,
    Testing testing,
    boolean assurance,
    @Nullable Effect effect,
    double detectablePower,
    GeneAim genes,
    Staging staging,
    CurveRequest curves)
    implements Serializable {
  public static final double DEFAULT_LEVEL = 0.05;
  public static final double DEFAULT_DETECTABLE_POWER = 0.8;

  /** The paper's test, calling rule and cost of people × depth. */
  public static Question of(Goal goal, Depths depths) {
    return new Question(
        goal,
        new DesignSpace(Cost.of(0, 0, 1), depths, Limits.NONE),
        false,
        new Testing(AssociationTest.variantCount(1, DEFAULT_LEVEL), Protocol.PAPER, false, 0),
        false,
        null,
        DEFAULT_DETECTABLE_POWER,
        GeneAim.DEFAULT,
        Staging.NONE,
        CurveRequest.DEFAULT);
  }

  public Question with(DesignSpace other, boolean hasPrices) {
    return new Question(
        goal,
        other,
        hasPrices,
        testing,
        assurance,
        effect,
        detectablePower,
        genes,
        staging,
        curves);
  }

  public Question with(Testing other) {
    return new Question(
        goal, space, priced, other, assurance, effect, detectablePower, genes, staging, curves);
  }
}
