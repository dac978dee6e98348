package dev.rvplan.study;

import static java.util.Objects.requireNonNull;

import dev.rvplan.fit.genes.GeneSettings;
import dev.rvplan.fit.genes.MaskSpec;
import dev.rvplan.ingest.PilotSource;
import dev.rvplan.ingest.annotation.MaskRule;
import dev.rvplan.ingest.assemble.ReferenceFile;
import dev.rvplan.model.Drift;
import dev.rvplan.model.Rarity;
import dev.rvplan.model.VariantClass;
import dev.rvplan.regions.Mask;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the {@code masks} and {@code reference} sections, and settles where the genes come from.
 */
final class MaskSection {
  private MaskSection() {}

  /** Whether the study has masks or a reference, either of which makes it one of genes. */
  static boolean isUsed(Settings settings) {
    return !settings.masks().isEmpty() || settings.has("reference");
  }

  private static String regionsKey(Settings settings) {
    return settings.texts("regions").isEmpty() ? "regions.file" : "regions";
  }

  /** The file of regions, {@link PilotSource#ANNOTATED}, or empty. */
  static String regions(Settings settings) {
    String key = regionsKey(settings);
    boolean annotated = settings.text(key, "").equalsIgnoreCase(PilotSource.ANNOTATED);
    if (annotated && !settings.has("pilot")) {
      throw settings.error(
          key,
          key + " is annotation, but there is no pilot to take genes from; name a region file");
    }
    if (!settings.texts(key).isEmpty() || !isUsed(settings) || !settings.has("pilot")) {
      return annotated ? PilotSource.ANNOTATED : settings.path(key);
    }
    return settings.masks().keySet().stream()
        .filter(mask -> settings.has("masks." + mask + ".mask"))
        .flatMap(mask -> settings.paths("masks." + mask + ".within").stream())
        .findFirst()
        .orElse(PilotSource.ANNOTATED);
  }

  static ReferenceFile reference(Settings settings) {
    if (!settings.has("reference")) {
      return ReferenceFile.NONE;
    }
    String path =
        settings.path(settings.texts("reference").isEmpty() ? "reference.genes" : "reference");
    if (path.isEmpty()) {
      throw settings.error("reference", "reference needs reference.genes; name the table");
    }
    return new ReferenceFile(
        path,
        settings.whole("reference.people", 0),
        settings.texts(regionsKey(settings)).isEmpty());
  }

  private static @Nullable VariantClass kind(Settings settings, String mask) {
    String key = "masks." + mask + ".class";
    String label = settings.choice(key, mask);
    return requireNonNull(Keys.at(key)).type().accepts(label) ? VariantClass.labelled(label) : null;
  }

  static List<MaskRule> rules(Settings settings) {
    List<MaskRule> rules = new ArrayList<>();
    settings
        .masks()
        .forEach(
            (mask, name) -> {
              String key = "masks." + mask + ".";
              boolean ownVariants =
                  !settings.present(key + "consequences", key + "mask").isEmpty()
                      || (!settings.has(key + "class")
                          && !settings.present(key + "info", key + "within").isEmpty());
              Mask categories =
                  settings.within(
                      key + "mask_file",
                      () ->
                          new Mask(
                              String.join(",", settings.texts(key + "mask")),
                              settings.path(key + "mask_file")));
              rules.add(
                  settings.within(
                      key + "info",
                      () ->
                          new MaskRule(
                              name,
                              ownVariants ? null : kind(settings, mask),
                              settings.texts(key + "consequences"),
                              settings.texts(key + "info"),
                              settings.flag(key + "snvs_only"),
                              settings.path(key + "within"),
                              categories)));
            });
    return rules;
  }

  /** The masks' limits and effects, once they are known to go with the rest of the study. */
  static GeneSettings read(Settings settings) {
    double between = settings.number("regions.between_cohorts", -1);
    if (!isUsed(settings)) {
      return new GeneSettings(List.of(), between);
    }
    if (!settings.has("pilot") && !settings.has("reference")) {
      throw settings.error(
          "masks", "masks needs a pilot or a reference to take each gene's variants from; add one");
    }
    if (settings.masks().size() > MaskRule.MOST) {
      throw settings.error(
          "masks", "masks has more than the limit of " + MaskRule.MOST + " masks; split the study");
    }
    if (!settings.masks().isEmpty() || !settings.has("pilot")) {
      settings.none(
          "cannot be used here, since each mask has its own spectrum and an assumed effect; remove"
              + " it",
          "model.base",
          "model.cases",
          "model.controls");
    }
    List<MaskSpec> masks = new ArrayList<>();
    settings.masks().forEach((mask, name) -> masks.add(spec(settings, mask, name)));
    if (masks.isEmpty() && !settings.has("pilot")) {
      masks.add(
          new MaskSpec(
              "",
              VariantClass.LOF,
              null,
              ModelSection.effect(settings, "model.effect", Drift.NONE),
              false));
    }
    return new GeneSettings(masks, between);
  }

  private static MaskSpec spec(Settings settings, String mask, String name) {
    String key = "masks." + mask + ".";
    if (name.isEmpty()) {
      throw settings.error("masks", "one of masks has no name; give it one");
    }
    settings.atMostOne(
        "each says what is rare; keep one", key + "max_copies", key + "max_frequency");
    if (!settings.has("pilot")) {
      settings.none(
          "chooses among a pilot's variants, and there is no pilot; use class, or add one",
          GeneKeys.FILTERS.stream().map(filter -> key + filter).toArray(String[]::new));
    }
    return new MaskSpec(
        name,
        kind(settings, mask),
        settings.present(key + "max_copies", key + "max_frequency").isEmpty()
            ? null
            : new Rarity(
                Rarity.Scope.POOLED,
                1,
                settings.whole(key + "max_copies", 1),
                settings.number(key + "max_frequency", 0)),
        ModelSection.effect(settings, key + "effect", Drift.NONE),
        settings.has(key + "effect"));
  }
}
