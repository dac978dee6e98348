package dev.rvplan.design.discovery;

import dev.rvplan.common.Tuning;
import dev.rvplan.design.question.Question;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.effects.EffectFitter;
import dev.rvplan.fit.effects.MaskEffects;
import dev.rvplan.fit.effects.MaskEvidence;
import dev.rvplan.fit.effects.WaveResults;
import dev.rvplan.fit.genes.FittedGene;
import dev.rvplan.fit.genes.GeneFit;
import dev.rvplan.model.Wave;
import dev.rvplan.numerics.Variates;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.engine.Precision;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tests a forecast on its own evidence: it fits a part of the people, and forecasts the whole. */
public final class Backtests {
  private Backtests() {}

  /**
   * The backtest from a share of the people; empty unless all the evidence is of the follow-up's
   * kind.
   *
   * @param test at the level that each gene and mask must reach
   */
  public static Optional<DiscoveryDetails.Thinning> of(
      Fit fit, Question question, AssociationTest test, double share, long seed) {
    Wave.Kind kind = DiscoveryModel.kindOf(fit);
    List<MaskEffects> whole = DiscoveryModel.fitsOf(fit);
    Set<Optional<Wave>> waves =
        whole.stream()
            .map(mask -> mask.evidence().pooled(kind).map(WaveResults::wave))
            .collect(Collectors.toSet());
    if (waves.size() > 1
        || whole.stream()
            .flatMap(mask -> mask.evidence().waves().stream())
            .anyMatch(each -> each.wave().kind() != kind)) {
      return Optional.empty();
    }

    double[] elsewhere = new double[fit.genes().genes().size()];
    MaskOutlook[] byMask = new MaskOutlook[whole.size()];
    for (int mask : EffectFitter.inOrder(fit.genes())) {
      MaskEvidence part =
          whole
              .get(mask)
              .evidence()
              .thinned(
                  share,
                  elsewhere,
                  new Variates(seed, fit.genes().masks().get(mask).name().hashCode()));
      byMask[mask] = new MaskOutlook(MaskEffects.fit(part), kind, true);
      EffectFitter.learnFrom(byMask[mask].posterior, fit.genes(), elsewhere);
    }
    int[] counted = DiscoveryModel.counted(fit, question);
    GeneFit genes =
        fit.genes().with(fit.genes().genes().stream().map(FittedGene::covered).toList());
    DiscoveryModel part =
        new DiscoveryModel(
            List.of(byMask),
            genes,
            Arrays.stream(counted)
                .filter(gene -> Stream.of(byMask).anyMatch(mask -> mask.has(gene)))
                .toArray(),
            test,
            test,
            false);
    DiscoveryModel.Tally rest =
        part.tally(
            FurtherPeople.of(DiscoveryModel.like(waves.iterator().next().orElseThrow(), 1 - share)),
            test,
            part.everyGene,
            Precision.REPORTED);
    // The count that it is held against cannot leave the false ones out.
    rest.total += rest.falseOnes;
    rest.totalNoise += rest.falseOnes;
    double[] pValues =
        EarlierTests.pValues(whole.stream().map(MaskEffects::evidence).toList(), genes, test);
    return Optional.of(
        new DiscoveryDetails.Thinning(
            share,
            part.already(),
            rest.total(Tuning.FORECAST_MISFIT),
            (int) Arrays.stream(counted).filter(gene -> pValues[gene] <= test.level()).count()));
  }
}
