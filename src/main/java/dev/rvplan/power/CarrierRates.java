package dev.rvplan.power;

import dev.rvplan.model.Arm;
import dev.rvplan.model.ArmDraws;
import dev.rvplan.model.Design;
import dev.rvplan.model.FrequencyNodes;
import dev.rvplan.simulate.DrawnGene;
import org.jspecify.annotations.Nullable;

/**
 * The qualifying haplotypes that a design will call in each person of a gene that has the effect.
 * For one thread.
 */
public final class CarrierRates {
  private final MaskModel mask;
  private final Design design;
  private final ArmDraws followUp;

  /** By net effect: each node's copies in one case and in one control. */
  private final double[] @Nullable [] tables = new double[2 * DrawnGene.MOST_NET + 1][];

  public CarrierRates(MaskModel mask, Design design) {
    this.mask = mask;
    this.design = design;
    followUp = mask.scenario().protocol().draws(design);
  }

  /** False where the test does not see a gene's own alleles: only new ones, or in drifted arms. */
  public boolean known() {
    return mask.scenario().known().count() == 0 && !mask.model().drifts(1);
  }

  /** Their mean number in one person of an arm. */
  public double inPerson(DrawnGene gene, Arm arm) {
    double sum = 0;
    for (int entry = 0; entry < gene.size(); entry++) {
      sum += gene.count(entry) * table(gene.net(entry))[2 * gene.node(entry) + arm.of(0, 1)];
    }
    return sum;
  }

  private double[] table(int net) {
    double[] known = tables[net + DrawnGene.MOST_NET];
    if (known == null) {
      known = new double[2 * FrequencyNodes.COUNT];
      for (int node = 0; node < FrequencyNodes.COUNT; node++) {
        CalledCopies called = mask.called(net, node, followUp);
        known[2 * node] = called.kept() * called.inCases() / design.cases();
        known[2 * node + 1] = called.kept() * called.inControls() / Math.max(1, design.controls());
      }
      tables[net + DrawnGene.MOST_NET] = known;
    }
    return known;
  }
}
