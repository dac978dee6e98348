package dev.rvplan.fit.effects;

import dev.rvplan.common.Tuning;
import dev.rvplan.model.Wave;
import java.util.Arrays;

/**
 * The effects that a gene may have: none, and then sizes that grow by equal factors, for risk and
 * perhaps again for protection. A size is |β|, or a ratio less 1. The steps are about one standard
 * error of a gene that is just significant, so sums over them are as good as integrals.
 */
public final class EffectGrid {
  /** Some effects: β or the logarithm of a ratio, and that ratio. */
  static final class Points {
    final double[] effects;
    final double[] ratios;

    Points(double[] effects) {
      this.effects = effects;
      ratios = Arrays.stream(effects).map(Math::exp).toArray();
    }
  }

  static final double STEP = 0.25;

  final Tuning.Effects tuning;
  final Points points;
  private final boolean measured;

  /** The sizes on each side. */
  private final int sizes;

  /** The grid for results of a kind. Trios cannot show protection. */
  EffectGrid(Wave.Kind kind) {
    measured = kind == Wave.Kind.BETA;
    tuning =
        switch (kind) {
          case DE_NOVO -> Tuning.DE_NOVO_EFFECTS;
          case CARRIERS -> Tuning.CARRIER_EFFECTS;
          case BETA -> Tuning.TRAIT_EFFECTS;
        };
    sizes = 1 + (int) (Math.log(tuning.most() / tuning.least()) / STEP);
    double[] effects = new double[1 + (kind == Wave.Kind.DE_NOVO ? 1 : 2) * sizes];
    Arrays.setAll(effects, point -> effect(point, 0));
    points = new Points(effects);
  }

  /** The number of effects, of which the first is none. */
  public int count() {
    return points.effects.length;
  }

  /** β, or the logarithm of the ratio. */
  public double effect(int point) {
    return points.effects[point];
  }

  /** That ratio. */
  public double ratio(int point) {
    return points.ratios[point];
  }

  /** The effect at a part of a step from a point. */
  double effect(int point, double steps) {
    double size = Math.exp(logSize(point) + steps * STEP);
    return point == 0 ? 0 : (protects(point) ? -1 : 1) * (measured ? size : Math.log1p(size));
  }

  boolean protects(int point) {
    return point > sizes;
  }

  private double logSize(int point) {
    return Math.log(tuning.least()) + STEP * ((point - 1) % sizes);
  }

  /** A point's log size, from the usual one and in units of the usual spread. */
  double standardised(int point) {
    return (logSize(point) - Math.log(tuning.usual())) / tuning.spread();
  }

  /** Whether an effect is large enough to call its gene a risk gene. */
  public boolean matters(int point) {
    return point > 0 && logSize(point) >= Math.log(tuning.matters()) - 1e-9;
  }

  /** The least effect that does. */
  public double leastThatMatters() {
    return measured ? tuning.matters() : Math.log1p(tuning.matters());
  }
}
