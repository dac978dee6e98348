package dev.rvplan.study;

import static java.util.Objects.requireNonNull;

import dev.rvplan.fit.FixedParameters;
import dev.rvplan.fit.ModelSpec;
import dev.rvplan.fit.arms.FixedDrift;
import dev.rvplan.fit.genes.GeneSettings;
import dev.rvplan.model.BetaProcess;
import dev.rvplan.model.Drift;
import dev.rvplan.model.Effect;
import dev.rvplan.model.Inheritance;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the {@code model} section. */
final class ModelSection {
  private static final String[] PROCESS_KEYS =
      Stream.of("cases", "controls")
          .flatMap(
              arm ->
                  Stream.of("mass", "concentration", "discount")
                      .map(key -> "model." + arm + "." + key))
          .toArray(String[]::new);
  private static final String[] SHARED_KEYS = {
    "model.base", "model.cases.a", "model.cases.b", "model.controls.a", "model.controls.b"
  };

  private ModelSection() {}

  static ModelSpec read(Settings settings, GeneSettings genes) {
    List<Effect> effects =
        genes.masks().stream().map(mask -> requireNonNull(mask.effect())).toList();
    if (!effects.isEmpty()) {
      // The first mask with an effect stands for the study, where one effect must.
      return new ModelSpec.Assumed(
          FixedParameters.NONE,
          effects.stream().filter(Effect::acts).findFirst().orElse(effects.get(0)));
    }
    ModelSpec spec =
        settings.has("model.effect")
                || TraitSection.measured(settings)
                || settings.has(EvidenceSection.SECTION)
                || TraitSection.read(settings).inheritance() != Inheritance.DOMINANT
            ? assumed(settings)
            : fitted(settings);
    if (!settings.has("pilot") && spec.given().isEmpty()) {
      Stream<String> needed =
          spec instanceof ModelSpec.Independent
              ? Arrays.stream(PROCESS_KEYS)
              : Stream.concat(
                  Stream.of("mass", "concentration", "discount")
                      .map(key -> population(settings) + "." + key),
                  Arrays.stream(SHARED_KEYS).skip(spec instanceof ModelSpec.Assumed ? 5 : 1));
      throw settings.error(
          "model",
          "there is no pilot to fit "
              + needed.filter(key -> !settings.has(key)).collect(Collectors.joining(", "))
              + " from; give those, or pilot.genotypes");
    }
    return spec;
  }

  private static ModelSpec fitted(Settings settings) {
    boolean joint =
        (settings.has("pilot.genotypes") || settings.has("pilot.stages"))
            && !settings.has("pilot.project");
    String implied =
        !settings.present(PROCESS_KEYS).isEmpty()
            ? "independent"
            : !settings.present(SHARED_KEYS).isEmpty() || joint ? "hierarchical" : "independent";
    if (settings.choice("model.kind", implied).equals("independent")) {
      settings.none(
          "belongs to the hierarchical model, but model.kind is independent here; give each arm"
              + " mass, concentration and discount instead",
          SHARED_KEYS);
      return new ModelSpec.Independent(
          fixed(settings, "model.cases"), fixed(settings, "model.controls"));
    }
    settings.none(
        "belongs to the independent model, but model.kind is hierarchical; give model.base, and a"
            + " and b for each arm",
        PROCESS_KEYS);
    if (settings.has("pilot")
        && settings.present(SHARED_KEYS).stream()
            .filter(key -> !key.equals("model.base"))
            .toList()
            .equals(List.of("model.cases.a"))) {
      throw settings.error(
          "model.cases.a",
          "model.cases.a needs model.cases.b, since the effect is their ratio; give both, or"
              + " neither");
    }
    return new ModelSpec.Hierarchical(
        fixed(settings, "model.base"),
        drift(settings, "model.cases"),
        drift(settings, "model.controls"));
  }

  private static String population(Settings settings) {
    return settings.present(PROCESS_KEYS).isEmpty() ? "model.base" : "model.controls";
  }

  private static ModelSpec assumed(Settings settings) {
    settings.atMostOne(
        "the effect is what sets the cases; remove one", "model.cases", "model.effect");
    if (settings.has("model.base")) {
      settings.none(
          "and model.base conflict: both describe the population; remove one", PROCESS_KEYS);
    }

    FixedDrift drift = drift(settings, "model.controls");
    FixedParameters population = fixed(settings, population(settings));
    if (!drift.equals(FixedDrift.NONE)
        && (drift.whole().isEmpty() || population.whole().isEmpty())) {
      throw settings.error(
          "model.controls",
          "with model.effect, model.controls.a and b need each other and all of model.base; give"
              + " those, or leave a and b out");
    }
    return new ModelSpec.Assumed(
        population, EffectSection.read(settings, "model.effect", drift.whole().orElse(Drift.NONE)));
  }

  private static FixedParameters fixed(Settings settings, String section) {
    FixedParameters fixed =
        new FixedParameters(
            settings.optional(section + ".mass"),
            settings.optional(section + ".concentration"),
            settings.optional(section + ".discount"));
    double discount = settings.number(section + ".discount", 0.99);
    settings.within(
        section,
        () -> new BetaProcess(1, settings.number(section + ".concentration", 1), discount));
    return fixed;
  }

  private static FixedDrift drift(Settings settings, String section) {
    FixedDrift fixed =
        new FixedDrift(settings.optional(section + ".a"), settings.optional(section + ".b"));
    if (fixed
        .whole()
        .filter(drift -> Math.abs(Math.log10(drift.a() / drift.b())) > 6)
        .isPresent()) {
      throw settings.error(
          section,
          section
              + ".a and b differ by more than a factor of a million; their ratio acts as an odds"
              + " ratio, so check them");
    }
    return fixed;
  }
}
