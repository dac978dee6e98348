package dev.rvplan.power.engine;

import dev.rvplan.calling.CallingRule;
import dev.rvplan.gene.DrawnGene;
import dev.rvplan.gene.EffectLayer;
import dev.rvplan.gene.GeneModel;
import dev.rvplan.gene.GenePosterior;
import dev.rvplan.gene.HaplotypeKind;
import dev.rvplan.model.AncestryShares;
import dev.rvplan.model.Group;
import dev.rvplan.model.Groups;
import dev.rvplan.numerics.Variates;
import dev.rvplan.simulate.GroupSampler;
import dev.rvplan.simulate.Scenario;
import dev.rvplan.simulate.SimulatedStudy;
import dev.rvplan.simulate.SimulatedVariant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** One study of one drawn gene, person by person. Its masks view the same people and variants. */
public final class SimulatedGene {
  private final GeneModel model;
  private final SimulatedStudy study;
  private final List<List<SimulatedVariant>> byCell = new ArrayList<>();

  /**
   * Draws the study.
   *
   * @param pooled whether to draw the people of the groups' {@link Groups#table} in place of their
   *     own, for a test that cannot be run stratum by stratum
   */
  public SimulatedGene(
      GenePosterior posterior, DrawnGene drawn, Groups groups, boolean pooled, Variates random) {
    model = posterior.model();
    Scenario scenario = model.study();
    CallingRule calling = scenario.protocol().calling();
    Groups people =
        pooled ? scenario.protocol().groups(groups.table(), AncestryShares.ONE) : groups;
    GroupSampler sampler = new GroupSampler(people, random);
    DrawnGene gene =
        drawn.whole(posterior.kinds(), kind -> model.unknownToCases(kind) / posterior.drawnRate());
    for (int cell = 0; cell < model.cells().size(); cell++) {
      List<SimulatedVariant> variants = new ArrayList<>();
      for (int entry = gene.start(cell); entry < gene.end(cell); entry++) {
        HaplotypeKind kind = posterior.kinds().get(gene.kind(entry));
        if (kind.origin() == HaplotypeKind.Origin.SIZE) {
          double sites =
              gene.count(entry)
                  * model.cells().get(cell).bases()
                  * calling.falseCalls(groups.design().depth()).sites();
          variants.addAll(
              sampler.add(
                  (int) sites,
                  group -> calling.falseCalls(group.depth()).rate() / group.ploidy(),
                  0));
        } else {
          variants.addAll(add(sampler, kind, (int) gene.count(entry), groups, pooled));
        }
      }
      byCell.add(variants);
    }
    study = sampler.study();
  }

  private List<SimulatedVariant> add(
      GroupSampler sampler, HaplotypeKind kind, int count, Groups groups, boolean pooled) {
    EffectLayer.Frequencies own = model.layer(kind).of(kind);
    Groups.Exposure spread =
        groups.exposure(group -> group.people() * kind.spread(group.ancestry()));
    ToDoubleFunction<Group> times =
        group ->
            pooled
                ? group.arm().of(spread.testedCases(), spread.testedControls()) / group.people()
                : kind.spread(group.ancestry());
    return sampler.add(
        count,
        group ->
            group.callProbability() * times.applyAsDouble(group) * own.in(group.arm(), kind.node()),
        own.shift(kind.node()));
  }

  /** The study as a mask's test sees it. */
  public SimulatedStudy in(int mask) {
    return study.view(
        Arrays.stream(model.cellsOf(mask)).mapToObj(byCell::get).flatMap(List::stream).toList());
  }
}
