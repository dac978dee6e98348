package dev.rvplan.design;

import dev.rvplan.fit.Fit;
import dev.rvplan.fit.Shares;
import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.model.JointSpectrum;
import dev.rvplan.power.AssociationTest;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * What a design is worth with any mix of ancestries: quickly, and under the fit's estimate alone.
 */
final class MixWorth {
  /** The draws of genes that mixes are compared on. */
  private static final int DRAWS = 2500;

  private final Fit fit;
  private final Question question;
  private final AssociationTest test;
  private double[] shares = new double[0];
  private @Nullable PowerModel model;

  /** Sets up comparisons with the test at the level that each gene must reach. */
  MixWorth(Fit fit, Question question, AssociationTest test) {
    this.fit = fit.withoutCopies();
    this.question = question;
    this.test = test;
  }

  /** A number that rises with the criterion: roughly the probit of power, or log new variants. */
  double rank(Mix mix, Design design) {
    if (question.criterion() == Criterion.VARIANTS) {
      Fit mixed = fit.forMix(mix.overall(design), true);
      JointSpectrum found =
          mixed
              .requireArms()
              .model()
              .withoutEffect()
              .expected(
                  fit.adapt(question.testing().protocol()).draws(design),
                  mixed.requireArms().pilot(),
                  1);
      return Math.log(1e-300 + found.of(Arm.CONTROLS).variants() + found.exclusive(Arm.CASES, 0));
    }
    PowerModel power = model(mix, design);
    return power instanceof GenePower genes
        ? genes.rankOnAllDraws(mix.equivalent(design))
        : power.rank(mix.equivalent(design));
  }

  /** The probit of power, near enough to hold against a target. */
  double probit(Mix mix, Design design) {
    return model(mix, design).probit(mix.equivalent(design), true, true);
  }

  /**
   * Every mix is drawn with the same seeds, so that most of the draws' noise cancels between them.
   */
  private PowerModel model(Mix mix, Design design) {
    Shares wanted = mix.in(fit.mixture().orElseThrow(), design);
    double[] weights =
        Stream.concat(wanted.overall().stream(), wanted.tested().stream())
            .mapToDouble(Double::doubleValue)
            .toArray();
    if (model == null || MathArrays.distanceInf(weights, shares) > 1e-9) {
      shares = weights;
      Testing testing = question.testing();
      Fit mixed = fit.forMix(wanted, testing.newOnly());
      model =
          mixed.hasRegions()
              ? GenePower.of(Masks.of(mixed, testing, test), mixed, question.genes(), DRAWS)
              : new WholePower(test, testing.scenario(mixed));
    }
    return model;
  }
}
