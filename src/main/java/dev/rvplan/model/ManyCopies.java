package dev.rvplan.model;

import dev.rvplan.numerics.LogitGrid;
import dev.rvplan.numerics.Special;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * The variants with one large number of copies in both arms together. Without drift, their copies
 * fall into the arms binomially, which spares the joint spectrum's quadratic number of cells.
 *
 * @param caseShare the chance that one of the copies is in a case
 */
public record ManyCopies(int copies, double variants, double caseShare) {
  /** One entry for each component and each of the counts, which are in increasing order. */
  public static List<ManyCopies> of(
      HierarchicalModel model, ArmDraws followUp, ArmDraws pilot, int[] counts) {
    List<ManyCopies> found = new ArrayList<>();
    for (EffectComponent component : model.components()) {
      LogitGrid grid =
          CopyCounts.gridFor(
              model.base().rareScale(),
              followUp.count() + pilot.count(),
              counts[counts.length - 1] / 2,
              List.of(component.cases(), component.controls()));
      double[] weights = model.base().weights(grid);
      double[] inCases = new double[weights.length];
      double[] means = new double[weights.length];
      for (int node = 0; node < weights.length; node++) {
        double cases = frequency(component.cases(), grid, node);
        double controls = frequency(component.controls(), grid, node);
        inCases[node] = followUp.cases().read() * cases;
        means[node] = inCases[node] + followUp.controls().read() * controls;
        weights[node] *=
            component.share()
                * Math.exp(-pilot.cases().read() * cases - pilot.controls().read() * controls);
      }
      for (int copies : counts) {
        found.add(at(copies, (double) followUp.count(), weights, means, inCases));
      }
    }
    return found;
  }

  private static ManyCopies at(
      int copies, double draws, double[] weights, double[] means, double[] inCases) {
    double logChoose = Special.logRising(draws - copies + 1, copies) - LogGamma.value(copies + 1);
    double reach = 7 * Math.sqrt(copies) + 10;
    double variants = 0;
    double cases = 0;
    for (int node = 0; node < weights.length; node++) {
      if (Math.abs(means[node] - copies) < reach && means[node] > 0) {
        double chance = means[node] / draws;
        double term =
            weights[node]
                * Math.exp(
                    logChoose + copies * Math.log(chance) + (draws - copies) * Math.log1p(-chance));
        variants += term;
        cases += term * inCases[node] / means[node];
      }
    }
    return new ManyCopies(copies, variants, variants > 0 ? cases / variants : 0.5);
  }

  private static double frequency(FrequencyLaw law, LogitGrid grid, int node) {
    double odds = law.ratio(grid.frequency(node)) * grid.frequency(node);
    return odds / (odds + grid.complement(node));
  }
}
