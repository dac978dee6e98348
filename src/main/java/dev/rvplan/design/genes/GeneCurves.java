package dev.rvplan.design.genes;

import dev.rvplan.design.Plan;
import dev.rvplan.design.sensitivity.OddsRatios;
import dev.rvplan.gene.GeneModel;
import dev.rvplan.model.Design;
import dev.rvplan.model.Effect;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One gene's power at other effects and sample sizes, in thousandths, which is finer than its draws
 * can tell.
 *
 * @param byEffect at each of the {@link #oddsRatios}; {@link #SKIPPED} where its neighbours say
 *     enough
 * @param bySize at each of the {@link #designs}
 */
public record GeneCurves(List<Integer> byEffect, List<Integer> bySize) implements Serializable {
  public static final int SKIPPED = -1;
  public static final double WHOLE = 1000;

  static final int EFFECTS = 22;

  /** The sizes double from step to step, and this step is the design itself. */
  public static final int OWN_SIZE = 3;

  /** The odds ratios of the first mask with an effect, outwards from 1. */
  public static double[] oddsRatios(Plan plan) {
    Effect effect = plan.fit().requireArms().effect();
    return OddsRatios.ladder(effect == null ? GeneModel.PLAIN : effect, EFFECTS);
  }

  /** From an eighth of a design to eight times it. */
  public static List<Design> designs(Design design) {
    return IntStream.rangeClosed(-OWN_SIZE, OWN_SIZE)
        .mapToObj(
            step ->
                design.resized(
                    Math.scalb((double) design.cases(), step),
                    Math.scalb((double) design.controls(), step),
                    design.depth()))
        .toList();
  }

  static int thousandths(double power) {
    return (int) Math.round(WHOLE * power);
  }
}
