package dev.rvplan.report;

import static java.util.Objects.requireNonNull;

import dev.rvplan.common.Interval;
import dev.rvplan.common.Words;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.arms.Arms;
import dev.rvplan.model.Effect;
import dev.rvplan.model.Phenotype;
import java.util.ArrayList;
import java.util.List;

/** How an assumed or fitted effect is put into words. */
final class EffectWords {
  private EffectWords() {}

  /** The effect that a fit's power is for, as words that can follow that power. */
  static String headline(Fit fit) {
    Arms arms = fit.requireArms();
    Effect lead = arms.effect();
    if (lead == null) {
      Interval excess = arms.excess();
      return arms.effectFitted() && excess != null
          ? "if cases have "
              + Words.rough(excess.estimate())
              + " times the rare variants of controls, as fitted from the pilot"
          : "under the parameters given for cases and controls";
    }
    List<String> parts =
        fit.genes().masked()
            ? fit.genes().masks().stream()
                .map(mask -> sizeFor(requireNonNull(mask.spec().effect()), mask.name()))
                .toList()
            : List.of(sizeFor(lead, "rare"));
    return "assuming " + name(lead) + Words.all(parts);
  }

  private static String name(Effect effect) {
    return effect.phenotype().measured() ? "an effect of " : "an odds ratio of ";
  }

  private static String sizeFor(Effect effect, String alleles) {
    List<String> riders = new ArrayList<>();
    if (effect.referenceFrequency() > 0) {
      riders.add(
          "at a MAF of " + Words.share(effect.referenceFrequency()) + ", and stronger if rarer");
    }
    if (effect.protectiveFraction() > 0) {
      riders.add("reversed in " + Words.share(effect.protectiveFraction()) + " of them");
    }
    return size(effect)
        + " for "
        + (effect.causalFraction() < 1 ? Words.share(effect.causalFraction()) + " of " : "")
        + alleles
        + " alleles"
        + (riders.isEmpty() ? "" : " (" + String.join("; ", riders) + ")");
  }

  /** The size of an effect, as words that can follow its name. */
  private static String size(Effect effect) {
    return effect.phenotype().measured()
        ? Words.significant(effect.size(), 3) + " standard deviations"
        : Words.exact(effect.size());
  }

  /** An effect in a phrase. */
  static String effect(Effect effect) {
    return effect.phenotype().sizeName()
        + " "
        + size(effect)
        + (effect.causalFraction() < 1
            ? " in " + Words.exact(100 * effect.causalFraction()) + "% of them"
            : "")
        + (effect.protectiveFraction() > 0
            ? ", reversed in " + Words.exact(100 * effect.protectiveFraction()) + "% of those"
            : "");
  }

  /** An effect as words that can follow "We". */
  static String assumption(Effect effect) {
    Phenotype phenotype = effect.phenotype();
    return "assumed that "
        + Words.exact(100 * effect.causalFraction())
        + "% of variants are causal, with "
        + name(effect)
        + size(effect)
        + (effect.referenceFrequency() > 0
            ? " at a MAF of "
                + Words.exact(effect.referenceFrequency())
                + " and larger effects for rarer alleles"
            : "")
        + (effect.protectiveFraction() > 0
            ? " (reversed for " + Words.exact(100 * effect.protectiveFraction()) + "% of them)"
            : "")
        + (phenotype.measured()
            ? " on a normally distributed trait" + TraitWords.covariates(phenotype) + "."
            : (effect.prevalence() > 0
                    ? ", a prevalence of " + Words.exact(100 * effect.prevalence()) + "%"
                    : ", a rare disease")
                + " and "
                + (effect.screenedControls() ? "screened" : "population")
                + " controls.");
  }
}
