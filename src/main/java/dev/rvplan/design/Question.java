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
 * @param mix the ancestries to recruit from; none for the pilot's own mix
 * @param effect the assumed effect, if there is one
 * @param detectablePower the power at which an effect counts as detectable
 */
public record Question(
    Goal goal,
    DesignSpace space,
    boolean priced,
    Testing testing,
    Criterion criterion,
    @Nullable Effect effect,
    double detectablePower,
    GeneAim genes,
    Mix mix,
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
        Criterion.POWER,
        null,
        DEFAULT_DETECTABLE_POWER,
        GeneAim.DEFAULT,
        Mix.NONE,
        Staging.NONE,
        CurveRequest.DEFAULT);
  }

  public Question with(DesignSpace other, boolean hasPrices) {
    return new Question(
        goal,
        other,
        hasPrices,
        testing,
        criterion,
        effect,
        detectablePower,
        genes,
        mix,
        staging,
        curves);
  }

  /** Whether to maximise power averaged over the fit's uncertainty. */
  public boolean assurance() {
    return criterion == Criterion.ASSURANCE;
  }

  Question with(Mix recruited, Goal wanted, DesignSpace designs) {
    return new Question(
        wanted,
        designs,
        priced,
        testing,
        criterion,
        effect,
        detectablePower,
        genes,
        recruited,
        staging,
        curves);
  }

  public Question with(Testing other) {
    return new Question(
        goal,
        space,
        priced,
        other,
        criterion,
        effect,
        detectablePower,
        genes,
        mix,
        staging,
        curves);
  }
}
