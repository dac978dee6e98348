package dev.rvplan.design.discovery;

import dev.rvplan.calling.Protocol;
import dev.rvplan.design.question.Question;
import dev.rvplan.design.recruit.Mix;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.genes.MaskFit;
import dev.rvplan.model.AncestryShares;
import dev.rvplan.model.Design;
import dev.rvplan.model.FrequencyNodes;
import dev.rvplan.model.Groups;
import dev.rvplan.model.Rarity;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * The people of a follow-up, as a forecast of discoveries sees them.
 *
 * @param reaches for each mask, what their mix of ancestries multiplies a gene's frequency by;
 *     empty for 1
 */
public record FurtherPeople(Groups groups, List<Double> reaches) {
  static FurtherPeople of(Groups groups) {
    return new FurtherPeople(groups, List.of());
  }

  /**
   * Those of any design that has a mix at about a ratio of the arms. The earlier people are taken
   * to have the pilot's own mix.
   */
  public static Function<Design, FurtherPeople> of(
      Fit fit, Question question, Mix mix, Design near) {
    Protocol protocol = fit.adapt(question.testing().protocol());
    AncestryShares shares = mix.sharesIn(fit);
    List<Double> reaches = new ArrayList<>();
    if (fit.mixture().isPresent() && !fit.phenotype().trios()) {
      Fit bare = fit.withoutCopies();
      List<MaskFit> before = bare.forMix(Mix.NONE.within(fit).overall(near), false).genes().masks();
      for (MaskFit mask : bare.forMix(mix.overall(near), false).genes().masks()) {
        Rarity rarity = mask.spec().rarityUnder(question.testing().test().rarity());
        double limit =
            rarity.mostFrequency() > 0
                ? rarity.mostFrequency()
                : rarity.mostCopies() / (2.0 * near.people());
        reaches.add(
            FrequencyNodes.frequencyUpTo(mask.measure(), limit)
                / FrequencyNodes.frequencyUpTo(before.get(reaches.size()).measure(), limit));
      }
    }
    return design -> new FurtherPeople(protocol.groups(design, shares), reaches);
  }

  double reach(int mask) {
    return reaches.isEmpty() ? 1 : reaches.get(mask);
  }
}
