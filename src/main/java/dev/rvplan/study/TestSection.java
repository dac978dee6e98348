package dev.rvplan.study;

import dev.rvplan.calling.Protocol;
import dev.rvplan.common.Words;
import dev.rvplan.design.GeneAim;
import dev.rvplan.design.Question;
import dev.rvplan.design.Testing;
import dev.rvplan.fit.ModelSpec;
import dev.rvplan.model.Effect;
import dev.rvplan.model.FrequencyLaw;
import dev.rvplan.model.Rarity;
import dev.rvplan.pilot.AlleleCountBins;
import dev.rvplan.power.AssociationTest;
import java.util.List;
import java.util.Locale;

/** Reads the {@code test} and {@code regions} sections. */
final class TestSection {
  private static final double SKAT_FREQUENCY = 0.01;
  private static final int SKAT_COPIES = 10;

  private TestSection() {}

  static Testing read(Settings settings, ModelSpec spec, Protocol protocol) {
    boolean independent = spec instanceof ModelSpec.Independent;
    boolean counting = independent || !settings.choice("test.rare_in", "pooled").equals("pooled");
    AssociationTest.Kind kind =
        AssociationTest.Kind.valueOf(
            settings
                .choice("test.kind", counting ? "variant-count" : "burden")
                .toUpperCase(Locale.ROOT)
                .replace('-', '_'));
    counting = kind == AssociationTest.Kind.VARIANT_COUNT;
    settings.atMostOne(
        "each says what is rare; keep one", "test.max_copies", "test.copies", "test.max_frequency");
    if (counting) {
      settings.none(
          "needs test.kind burden or skat, and with them the hierarchical model or an effect; this"
              + " study's test is variant-count",
          "test.max_frequency",
          "test.dispersion",
          "test.stage_weights",
          "regions");
      settings.none(
          "has no meaning for test.kind variant-count; remove it",
          settings.choice("test.weights", "none").equals("none")
              ? new String[0]
              : new String[] {"test.weights"});
    } else if (independent) {
      throw settings.error(
          "test.kind",
          "test.kind "
              + Words.keyword(kind)
              + " and the independent model conflict: the test pools the arms, which that model"
              + " keeps apart; use model.kind hierarchical, assume model.effect, or use"
              + " variant-count");
    } else if (!settings.choice("test.rare_in", "pooled").equals("pooled")) {
      throw settings.error(
          "test.rare_in",
          "test.rare_in and test.kind "
              + Words.keyword(kind)
              + " conflict: that test counts pooled copies; write pooled, or use variant-count");
    }
    boolean newOnly = settings.choice("test.variants", "all").equals("new");
    if (newOnly && !settings.has("pilot")) {
      throw settings.error(
          "test.variants",
          "test.variants is new, but there is no pilot for variants to be new to; add one, or write"
              + " all");
    }
    boolean skat = kind == AssociationTest.Kind.SKAT;
    AssociationTest test =
        new AssociationTest(
            kind,
            rarity(settings, kind, drifts(settings)),
            settings.number("test.level", Question.DEFAULT_LEVEL),
            skat || twoSided(settings, spec),
            settings.choice("test.weights", skat ? "beta" : "none").equals("beta"));
    return new Testing(test, protocol, newOnly, settings.number("test.dispersion", 0));
  }

  private static boolean drifts(Settings settings) {
    return Math.min(
            settings.number("model.cases.b", FrequencyLaw.NO_DRIFT),
            settings.number("model.controls.b", FrequencyLaw.NO_DRIFT))
        < FrequencyLaw.NO_DRIFT;
  }

  private static Rarity rarity(Settings settings, AssociationTest.Kind kind, boolean drifts) {
    if (drifts) {
      settings.none(
          "conflicts with a finite b under model: rarity by frequency is computed without drift;"
              + " use test.max_copies, or model.effect in place of a and b",
          "test.max_frequency");
    }
    Rarity.Scope scope =
        Rarity.Scope.valueOf(
            settings
                .choice(
                    "test.rare_in",
                    kind == AssociationTest.Kind.VARIANT_COUNT ? "cohort" : "pooled")
                .toUpperCase(Locale.ROOT));
    boolean byFrequency =
        kind == AssociationTest.Kind.SKAT
            && settings.present("test.max_copies", "test.copies").isEmpty();
    int exactly = settings.whole("test.copies", 1);
    return new Rarity(
        scope,
        exactly,
        settings.whole("test.max_copies", byFrequency && drifts ? SKAT_COPIES : exactly),
        settings.number("test.max_frequency", byFrequency && !drifts ? SKAT_FREQUENCY : 0));
  }

  private static boolean twoSided(Settings settings, ModelSpec spec) {
    Effect effect = spec instanceof ModelSpec.Assumed assumed ? assumed.effect() : null;
    double protective =
        effect == null
            ? 0
            : effect.oddsRatio() < 1
                ? 1 - effect.protectiveFraction()
                : effect.protectiveFraction();
    boolean twoSided = settings.whole("test.sides", protective > 0 ? 2 : 1) == 2;
    if (!twoSided && protective == 1) {
      throw settings.error(
          "test.sides",
          "test.sides 1 conflicts with model.effect.odds_ratio and protective_fraction: every"
              + " causal allele protects, and a one-sided test looks only for risk; write 2");
    }
    return twoSided;
  }

  static GeneAim genes(Settings settings) {
    if (settings.has("regions")
        && settings.text("regions", settings.text("regions.file", "")).isEmpty()) {
      throw settings.error("regions", "regions needs regions.file; add it");
    }
    return new GeneAim(
        settings.choice("regions.objective", "").equals("any"),
        settings.texts("regions.genes"),
        settings.number("regions.associated_fraction", 1),
        !settings.choice("regions.correction", "").equals("none"));
  }

  /**
   * The combination test is defined for stages' own one-sided Welch tests of plain allele counts.
   */
  static List<Double> stageWeights(Settings settings, Testing testing, int stages) {
    List<Double> weights = settings.numbers("test.stage_weights", 0);
    AssociationTest test = testing.test();
    if (weights.isEmpty()) {
      return weights;
    }
    if (Math.abs(weights.stream().mapToDouble(Double::doubleValue).sum() - 1) > 1e-6) {
      throw settings.error(
          "test.stage_weights",
          "test.stage_weights must add up to 1; give each planned stage its share");
    }
    if (stages == 0 || stages > weights.size()) {
      throw settings.error(
          "test.stage_weights",
          "test.stage_weights plans "
              + weights.size()
              + " stages, but pilot.stages has "
              + stages
              + "; list at least the first stage, and none beyond the plan");
    }
    int most = test.rarity().mostCopies();
    if (test.kind() != AssociationTest.Kind.BURDEN
        || test.twoSided()
        || test.weighted()
        || testing.newOnly()
        || settings.has("regions")
        || test.rarity().mostFrequency() > 0
        || most > AlleleCountBins.most(AlleleCountBins.RARE - 1)
        || AlleleCountBins.most(AlleleCountBins.of(most)) != most
        || test.rarity().leastCopies() > 5) {
      throw settings.error(
          "test.stage_weights",
          "test.stage_weights needs a one-sided, unweighted burden test of all variants, without"
              + " regions, and max_copies of 1 to 5, 7, 10, 14 or 20; change test or remove the"
              + " weights");
    }
    return weights;
  }
}
