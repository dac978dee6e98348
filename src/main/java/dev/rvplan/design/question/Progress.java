package dev.rvplan.design.question;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.design.Cost;
import dev.rvplan.fit.arms.StageScore;
import dev.rvplan.numerics.Special;
import dev.rvplan.power.AssociationTest;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a study stands after its completed stages.
 *
 * @param spent what they cost
 * @param combinedZ their part of the combination test's statistic; null without one
 * @param level the level at which the next stage must reject
 * @param finished whether the combination test has had all its planned stages
 */
public record Progress(double spent, @Nullable Double combinedZ, double level, boolean finished)
    implements Serializable {
  /** A stage's own test, as a normal score; null without two people in each arm. */
  public static @Nullable Double z(StageScore stage, AssociationTest test) {
    return Math.min(stage.cases(), stage.controls()) < 2
        ? null
        : test.method().stageScore(stage.casesByAlleles(), stage.controlsByAlleles());
  }

  /**
   * The inverse-normal combination test rejects when Σ √wₛ zₛ passes its critical value. Each zₛ is
   * from one stage's own people and the weights are fixed in advance, so under the null the sum is
   * standard normal however the earlier stages chose the later ones' sizes. The next stage is
   * planned as the last, with all the weight that is left.
   */
  public static Progress of(
      List<StageScore> stages, Staging staging, Cost cost, AssociationTest test) {
    double level = test.level();
    double spent = 0;
    double sum = 0;
    double weightLeft = 1;
    for (int index = 0; index < stages.size(); index++) {
      StageScore stage = stages.get(index);
      double given = index < staging.costs().size() ? staging.costs().get(index) : -1;
      spent += given >= 0 ? given : cost.total(stage.cases(), stage.controls(), stage.depth());
      double weight = index < staging.weights().size() ? staging.weights().get(index) : 0;
      Double z = z(stage, test);
      if (weight > 0 && z == null) {
        throw new BadInputException(
            "test.stage_weights gives stage "
                + Words.quote(stage.name())
                + " a weight, but it lacks two people in each arm to test; give it the weight 0");
      }
      sum += z == null ? 0 : Math.sqrt(weight) * z;
      weightLeft -= weight;
    }
    if (staging.weights().isEmpty()) {
      return new Progress(spent, null, level, false);
    }
    boolean finished = weightLeft < 1e-9;
    double conditional =
        finished ? level : Special.normal((sum + Special.probit(level)) / Math.sqrt(weightLeft));
    return new Progress(spent, sum, Math.max(1e-30, Math.min(1 - 1e-9, conditional)), finished);
  }
}
