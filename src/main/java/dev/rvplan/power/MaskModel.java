package dev.rvplan.power;

import dev.rvplan.fit.MaskFit;
import dev.rvplan.model.Arm;
import dev.rvplan.model.ArmDraws;
import dev.rvplan.model.Design;
import dev.rvplan.model.Effect;
import dev.rvplan.model.EffectComponent;
import dev.rvplan.model.FrequencyNodes;
import dev.rvplan.model.HierarchicalModel;
import dev.rvplan.simulate.DrawnGene;
import dev.rvplan.simulate.GivenVariants;
import dev.rvplan.simulate.StudySampler;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One mask of a study: the test of its variants, and their frequencies in each arm. For one thread.
 */
public final class MaskModel {
  private final MaskFit fit;
  private final AssociationTest test;
  private final Scenario scenario;
  private final boolean byRate;
  private final double bases;

  /**
   * By net effect: each node's frequency in the cases and in the controls, and its shift of a
   * trait.
   */
  private final double[] @Nullable [] frequencies = new double[2 * DrawnGene.MOST_NET + 1][];

  /**
   * Sets up the mask.
   *
   * @param scenario its model has the mask's measure, and its dispersion is only what the user gave
   * @param byRate whether a gene is known only by its share of the variants, and not by its alleles
   * @param bases the mask's part of all that is sequenced, and so of the false calls
   */
  public MaskModel(
      MaskFit fit, AssociationTest test, Scenario scenario, boolean byRate, double bases) {
    this.fit = fit;
    this.test = test;
    this.scenario = scenario;
    this.byRate = byRate;
    this.bases = bases;
  }

  public MaskModel with(AssociationTest other) {
    return new MaskModel(fit, other, scenario, byRate, bases);
  }

  public MaskModel with(Scenario other) {
    return new MaskModel(fit, test, other, byRate, bases);
  }

  public MaskFit fit() {
    return fit;
  }

  public AssociationTest test() {
    return test;
  }

  public Scenario scenario() {
    return scenario;
  }

  public boolean byRate() {
    return byRate;
  }

  double bases() {
    return bases;
  }

  HierarchicalModel model() {
    return (HierarchicalModel) scenario.model();
  }

  long draws(Design design) {
    return (long) scenario.protocol().ploidy() * design.people();
  }

  /** The mask's power at a design. */
  public MaskPower at(Design design) {
    GeneFormula formula = byRate ? null : test.method().geneFormula(test, design, draws(design));
    return formula == null
        ? new PowerByRate(this, design)
        : new PowerByAlleles(this, design, formula);
  }

  /** The true frequency in an arm of a haplotype with a net effect, at a node. */
  double frequency(int net, int node, Arm arm) {
    return laws(net)[3 * node + (arm == Arm.CASES ? 0 : 1)];
  }

  /** What a follow-up will call of such a haplotype. */
  CalledCopies called(int net, int node, ArmDraws followUp) {
    return CalledCopies.of(
        followUp.cases().read() * frequency(net, node, Arm.CASES),
        followUp.controls().read() * frequency(net, node, Arm.CONTROLS),
        shift(net, node),
        test,
        followUp.count());
  }

  /** What such a haplotype adds to a measured trait. */
  double shift(int net, int node) {
    return laws(net)[3 * node + 2];
  }

  private double[] laws(int net) {
    double[] known = frequencies[net + DrawnGene.MOST_NET];
    if (known == null) {
      Effect effect = scenario.effect();
      HierarchicalModel own =
          effect == null
              ? model()
              : new HierarchicalModel(model().base(), List.of(effect.onHaplotype(net)));
      EffectComponent laws =
          (scenario.effectLimit() > 0 ? own.withEffectUpTo(scenario.effectLimit()) : own)
              .components()
              .get(0);
      known = new double[3 * FrequencyNodes.COUNT];
      for (int node = 0; node < FrequencyNodes.COUNT; node++) {
        known[3 * node] = laws.cases().frequency(FrequencyNodes.at(node));
        known[3 * node + 1] = laws.controls().frequency(FrequencyNodes.at(node));
        known[3 * node + 2] = laws.cases().shift(FrequencyNodes.at(node));
      }
      frequencies[net + DrawnGene.MOST_NET] = known;
    }
    return known;
  }

  /**
   * For each node, the frequency of those alleles that qualify at a design, with complete calls and
   * no effect.
   */
  public double[] qualifying(Design design) {
    return IntStream.range(0, FrequencyNodes.COUNT)
        .mapToDouble(FrequencyNodes::at)
        .map(
            frequency ->
                frequency
                    * CalledCopies.of(0, frequency * draws(design), 0, test, draws(design)).kept())
        .toArray();
  }

  /** Draws a design's people in one gene, for the real test to be run on. */
  public StudySampler sampler(DrawnGene gene, Design design) {
    if (byRate) {
      return scenario.sampler(design, gene.share());
    }
    DrawnGene whole = gene.whole();
    return StudySampler.ofVariants(
        IntStream.range(0, whole.size())
            .mapToObj(
                entry ->
                    new GivenVariants(
                        (int) whole.count(entry),
                        frequency(whole.net(entry), whole.node(entry), Arm.CASES),
                        frequency(whole.net(entry), whole.node(entry), Arm.CONTROLS),
                        shift(whole.net(entry), whole.node(entry))))
            .toList(),
        design,
        scenario.protocol(),
        gene.share() * bases);
  }
}
