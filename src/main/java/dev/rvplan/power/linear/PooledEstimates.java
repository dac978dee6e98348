package dev.rvplan.power.linear;

import dev.rvplan.model.Arm;
import dev.rvplan.model.Groups;
import dev.rvplan.numerics.Probits;
import dev.rvplan.numerics.Special;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.PooledTest;

/** The normal test of two estimates of β, weighted by their inverse variances. */
final class PooledEstimates implements PooledTest {
  private final double needed;
  private final boolean twoSided;
  private final double people;

  PooledEstimates(AssociationTest test, Groups further) {
    needed = test.criticalZ();
    twoSided = test.twoSided();
    people = further.sum(Arm.CASES, group -> group.people() * group.callProbability());
  }

  @Override
  public InGene in(double beta, double error, double nominal, boolean onX, boolean rough) {
    double before = error > 0 ? 1 / (error * error) : 0;
    return (effect, rate, shape) -> {
      double further = people * rate + 1e-300;
      double score = (before * beta + further * effect) / Math.sqrt(further);
      double bound = needed * Math.sqrt((before + further) / further);
      return Probits.chance(score - bound) + (twoSided ? Probits.chance(-score - bound) : 0);
    };
  }

  @Override
  public double pValue(double beta, double error) {
    return !(error > 0)
        ? 1
        : twoSided ? 2 * Special.normal(-Math.abs(beta) / error) : Special.normal(-beta / error);
  }
}
