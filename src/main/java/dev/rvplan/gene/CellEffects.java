package dev.rvplan.gene;

import static java.util.Objects.requireNonNull;

import dev.rvplan.fit.genes.Cell;
import dev.rvplan.fit.genes.GeneFit;
import dev.rvplan.fit.genes.MaskSpec;
import dev.rvplan.model.Effect;
import dev.rvplan.model.EffectScale;
import dev.rvplan.model.FrequencyNodes;
import dev.rvplan.model.Rarity;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.simulate.Scenario;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Settles what a cell's variants do. Each takes the effect of the narrowest mask that holds it and
 * states one. Of masks with the same variants, the one with the lower limit on MAF is the narrower,
 * and after that the weaker effect stands.
 */
final class CellEffects {
  /** A mask's effect, and the true frequency up to which it reaches. */
  private record Claim(Effect effect, double reach) {
    double strength() {
      return effect.causalFraction() * Math.abs(Math.log(effect.oddsRatio()));
    }
  }

  private final List<Claim> claims = new ArrayList<>();

  /** Settles it under the test's own limit, which masks without one take. */
  CellEffects(Cell cell, Rarity ofTest) {
    for (boolean stated : new boolean[] {true, false}) {
      for (List<MaskSpec> same : cell.holders()) {
        int before = claims.size();
        same.stream()
            .filter(mask -> mask.statesEffect() == stated && mask.effect() != null)
            .map(mask -> claim(mask, ofTest))
            .sorted(
                Comparator.comparingDouble(Claim::reach)
                    .thenComparingDouble(Claim::strength)
                    .thenComparing(claim -> claim.effect().toString()))
            .forEach(claim -> add(claim, claims.size() > before));
      }
    }
  }

  private static Claim claim(MaskSpec mask, Rarity ofTest) {
    Effect effect = requireNonNull(mask.effect());
    double limit =
        effect.mostFrequency() > 0
            ? effect.mostFrequency()
            : mask.rarityUnder(ofTest).mostFrequency();
    return new Claim(effect, limit > 0 ? limit : 1);
  }

  /**
   * A limit on MAC says nothing of true frequency, so it yields to a limit on MAF of the same
   * variants.
   */
  private void add(Claim claim, boolean rivalled) {
    Claim last = claims.isEmpty() ? null : claims.get(claims.size() - 1);
    boolean unbounded = claim.reach() == 1 && claim.effect().mostFrequency() == 0;
    if (last != null && (claim.reach() <= last.reach() || (rivalled && unbounded))) {
      return;
    }
    if (last != null && last.effect().isLike(claim.effect())) {
      claims.remove(last);
    }
    claims.add(claim);
  }

  /** Whether any of the cell's variants has this effect. */
  boolean uses(Effect effect) {
    return claims.stream().anyMatch(claim -> claim.effect().isLike(effect));
  }

  /** The layers, from the rarest alleles up; the study's own model if the effect was fitted. */
  List<EffectLayer> layers(Scenario study, RateMeasure measure) {
    List<EffectLayer> layers = new ArrayList<>();
    for (Claim claim : claims) {
      boolean last = layers.size() == claims.size() - 1;
      layers.add(
          new EffectLayer(
              new Scenario(
                  claim.effect().on(measure),
                  study.protocol(),
                  study.known(),
                  study.dispersion(),
                  last && claim.reach() < 1 ? claim.reach() : 0,
                  claim.effect()),
              last ? FrequencyNodes.COUNT : FrequencyNodes.upTo(claim.reach())));
    }
    return layers.isEmpty() ? List.of(new EffectLayer(study, FrequencyNodes.COUNT)) : layers;
  }

  /**
   * A cell's part of the cases that the mask which gives it its effect explains. Cells that take
   * the study's own effect share that. 0 unless the effect is a share of cases.
   */
  static double partOfCases(Cell cell, GeneFit fit) {
    Effect effect = cell.holders().get(0).get(0).effect();
    if (effect == null || effect.phenotype().scale() != EffectScale.CASE_SHARE) {
      return 0;
    }
    return cell.fraction()
        / fit.cells()
            .filter(other -> giver(other).equals(giver(cell)))
            .mapToDouble(Cell::fraction)
            .sum();
  }

  private static String giver(Cell cell) {
    return cell.holders().stream()
        .flatMap(List::stream)
        .filter(MaskSpec::statesEffect)
        .map(MaskSpec::name)
        .findFirst()
        .orElse("");
  }
}
