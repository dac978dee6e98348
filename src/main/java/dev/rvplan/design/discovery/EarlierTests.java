package dev.rvplan.design.discovery;

import dev.rvplan.fit.effects.MaskEvidence;
import dev.rvplan.fit.effects.WaveResults;
import dev.rvplan.fit.genes.GeneFit;
import dev.rvplan.fit.genes.MaskFit;
import dev.rvplan.model.Wave;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.PooledTest;
import dev.rvplan.power.TestMethod;
import dev.rvplan.power.counts.CollapsingMethod;
import dev.rvplan.power.counts.KnownGene;
import dev.rvplan.power.trios.DeNovoMethod;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the earlier people show by themselves. */
final class EarlierTests {
  private EarlierTests() {}

  /** Each gene's least p-value in its masks' results. The waves of one kind are tested together. */
  static double[] pValues(Map<String, MaskEvidence> byMask, GeneFit genes, AssociationTest test) {
    List<String> covered = genes.masks().stream().map(MaskFit::name).toList();
    double[] least = new double[genes.genes().size()];
    Arrays.fill(least, 1);
    Map<Wave, PooledTest> tests = new HashMap<>();
    for (Map.Entry<String, MaskEvidence> named : byMask.entrySet()) {
      // What a mask has found stays found, though the assay leaves the mask out.
      int mask = covered.indexOf(named.getKey());
      for (Wave.Kind kind : Wave.Kind.values()) {
        WaveResults results = named.getValue().pooled(kind).orElse(null);
        for (int gene = 0; results != null && gene < least.length; gene++) {
          if (results.has(gene) && (mask < 0 || genes.genes().get(gene).facts().isTestedIn(mask))) {
            PooledTest own =
                tests.computeIfAbsent(
                    named.getValue().behind(kind, gene).orElseThrow(),
                    wave -> {
                      AssociationTest fitting = of(kind, test);
                      return fitting.method().pooled(fitting, wave, DiscoveryModel.like(wave, 1));
                    });
            least[gene] =
                Math.min(
                    least[gene], own.pValue(results.first().get(gene), results.second().get(gene)));
          }
        }
      }
    }
    return least;
  }

  /** The study's own test if it fits a kind of results, and else the usual one at its level. */
  static AssociationTest of(Wave.Kind kind, AssociationTest study) {
    boolean trios = kind == Wave.Kind.DE_NOVO;
    return trios == study.method().is(TestMethod.Trait.TRIOS)
        ? study
        : KnownGene.test(
            trios ? DeNovoMethod.NAME : CollapsingMethod.NAME, study.level(), trios ? 1 : 2);
  }
}
