package dev.rvplan.design.discovery;

import dev.rvplan.fit.effects.MaskEvidence;
import dev.rvplan.fit.effects.WaveResults;
import dev.rvplan.fit.genes.GeneFit;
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

  /**
   * Each gene's least p-value in its masks' results. The waves of one kind are tested together: by
   * the study's own test if it fits them, and else by the usual one.
   */
  static double[] pValues(List<MaskEvidence> byMask, GeneFit genes, AssociationTest test) {
    double[] least = new double[genes.genes().size()];
    Arrays.fill(least, 1);
    Map<Wave, PooledTest> tests = new HashMap<>();
    for (int mask = 0; mask < byMask.size(); mask++) {
      for (Wave.Kind kind : Wave.Kind.values()) {
        WaveResults results = byMask.get(mask).pooled(kind).orElse(null);
        for (int gene = 0; results != null && gene < least.length; gene++) {
          if (results.has(gene) && genes.genes().get(gene).facts().isTestedIn(mask)) {
            PooledTest own =
                tests.computeIfAbsent(
                    byMask.get(mask).behind(kind, gene).orElseThrow(), wave -> testOf(wave, test));
            least[gene] =
                Math.min(
                    least[gene], own.pValue(results.first().get(gene), results.second().get(gene)));
          }
        }
      }
    }
    return least;
  }

  private static PooledTest testOf(Wave wave, AssociationTest study) {
    boolean trios = wave.kind() == Wave.Kind.DE_NOVO;
    AssociationTest test =
        trios == study.method().is(TestMethod.Trait.TRIOS)
            ? study
            : KnownGene.test(
                trios ? DeNovoMethod.NAME : CollapsingMethod.NAME, study.level(), trios ? 1 : 2);
    return test.method().pooled(test, wave, DiscoveryModel.like(wave, 1));
  }
}
