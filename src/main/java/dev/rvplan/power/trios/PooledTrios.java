package dev.rvplan.power.trios;

import dev.rvplan.model.Arm;
import dev.rvplan.model.Group;
import dev.rvplan.model.Groups;
import dev.rvplan.numerics.CountTails;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.PooledTest;

/** The Poisson test of all trios' de novo mutations against the sum of their expectations. */
final class PooledTrios implements PooledTest {
  private final double level;
  private final double score;
  private final double gametes;
  private final double gametesOnX;

  PooledTrios(AssociationTest test, Groups further) {
    level = test.level();
    score = test.criticalZ();
    gametes = further.sum(Arm.CASES, Group::gametesRead);
    gametesOnX = further.onX().sum(Arm.CASES, Group::gametesRead);
  }

  @Override
  public InGene in(double found, double expected, double nominal, boolean onX, boolean rough) {
    double read = onX ? gametesOnX : gametes;
    if (!(expected + read * nominal > 0)) {
      return (effect, rate, shape) -> 0;
    }
    int needed = CountTails.poissonCritical(expected + read * nominal, level, score) - (int) found;
    return (effect, rate, shape) ->
        CountTails.negativeBinomial(needed, read * rate * Math.exp(effect), shape);
  }

  @Override
  public double pValue(double found, double expected) {
    return expected > 0 ? CountTails.poisson(found, expected) : 1;
  }
}
