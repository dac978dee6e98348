package dev.rvplan.study;

import dev.rvplan.common.Words;
import dev.rvplan.design.question.Assay;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Reads the {@code assays} section. Each assay is the study, with its own keys in place of the
 * usual ones.
 */
final class AssaySection {
  static final String SECTION = "assays";

  private static final int MOST = 12;
  private static final String EACH = SECTION + "." + Keys.NAME + ".";

  /** The single keys that an assay may set for itself, by its name for each. */
  private static final Map<String, String> OWN =
      new TreeMap<>(
          Map.of(
              "test",
              "test.kind",
              "existing_controls",
              "design.existing_controls",
              "max_cases",
              "design.max_cases",
              "max_controls",
              "design.max_controls",
              "panel",
              "design.panel"));

  private AssaySection() {}

  /** Its own keys, and those that it repeats of the study's. */
  static List<Key> keys(Collection<Key> usual) {
    List<Key> keys =
        new ArrayList<>(
            List.of(
                new Key(EACH + "masks", ValueTypes.TEXTS, "The masks that it covers. Default all."),
                new Key(
                    EACH + "genes",
                    ValueTypes.TEXTS,
                    "The genes that it covers, as a panel does. Default all."),
                new Key(
                    EACH + "territory",
                    new ValueType.Numeric(0, true, 1e4, false, false, ""),
                    "Without genes: its variants, as a multiple of those in what the pilot covered."
                        + " Default 1.")));
    for (Key key : usual) {
      OWN.forEach(
          (name, path) -> {
            if (path.equals(key.path())) {
              keys.add(new Key(EACH + name, key.type(), "As " + path + ", for this assay."));
            }
          });
      if (key.path().matches("(cost|calling|design\\.depth)(\\..*)?")) {
        keys.add(
            new Key(
                EACH + key.path().replace("design.", ""),
                key.type(),
                "As " + key.path() + ", for this assay."));
      }
    }
    return keys;
  }

  /**
   * Each assay's name in paths, and as it was written; one without a name if the study lists none.
   */
  static Map<String, String> names(Settings settings) {
    Map<String, String> names = settings.named(SECTION);
    if (names.isEmpty()) {
      return Map.of("", "");
    }
    if (names.size() > MOST) {
      throw settings.error(
          SECTION, "assays has more than the limit of " + MOST + " assays; split the study");
    }
    if (names.containsKey("")) {
      throw settings.error(SECTION, "one of assays has no name; give it one");
    }
    if (!settings.has("design")) {
      throw settings.error(
          SECTION, "assays are compared on a design's question; add design.budget or design.power");
    }
    return names;
  }

  /**
   * The study under one assay. Prices are replaced one by one, and the calling rule and the depths
   * as a whole.
   */
  static Settings apply(Settings settings, String name) {
    if (name.isEmpty()) {
      return settings;
    }
    String own = SECTION + "." + name + ".";
    if (settings.has(own + "calling")) {
      if (!settings.has("calling")
          && settings.flat().entrySet().stream().anyMatch(AssaySection::isPilotDepth)) {
        throw settings.error(
            "pilot.depth",
            "the pilot has a depth, but only assays say how variants are called; add calling for"
                + " the pilot's own rule");
      }
      for (String key : List.of("calling.coverage_cv", own + "calling.coverage_cv")) {
        if (settings.choice(key, "").equals("auto")) {
          throw settings.error(
              key,
              key
                  + " is auto, but the pilot's coverage says nothing of an assay with its own"
                  + " calling; give a number");
        }
      }
    }
    Map<String, String> moves =
        new TreeMap<>(Map.of(own + "calling", "calling", own + "depth", "design.depth"));
    Keys.inside("cost.").forEach(price -> moves.put(own + "cost." + price, "cost." + price));
    OWN.forEach((key, path) -> moves.put(own + key, path));
    Settings moved = settings.moving(moves, "for " + SECTION + "." + name + ", ");
    // The study's controls are for its other assays.
    return settings.has(own + "test") && FamilySection.trios(moved)
        ? moved.without(
            Stream.concat(FamilySection.OF_CONTROLS.stream(), Stream.of("test.sides")).toList())
        : moved;
  }

  private static boolean isPilotDepth(Map.Entry<String, String> setting) {
    return setting.getKey().equals("pilot.depth")
        || (setting.getKey().equals("pilot.stages")
            && setting.getValue().toLowerCase(Locale.ROOT).contains("depth:"));
  }

  static Assay covered(Settings settings, String name, boolean hasGenes) {
    if (name.isEmpty()) {
      return new Assay(List.of(), List.of(), 1, settings.whole("design.panel", 0));
    }
    String own = SECTION + "." + name + ".";
    if (hasGenes) {
      settings.none(
          "is for a study without genes; say what the assay covers with masks or genes",
          own + "territory");
    } else {
      settings.none(
          "needs a study of genes; add regions or masks, or give the assay a territory",
          own + "masks",
          own + "genes");
    }
    List<String> masks = new ArrayList<>();
    Collection<String> known = settings.masks().values();
    for (String mask : settings.texts(own + "masks")) {
      masks.add(
          known.stream()
              .filter(each -> Settings.plain(each).equals(Settings.plain(mask)))
              .findFirst()
              .orElseThrow(
                  () ->
                      settings.error(
                          own + "masks",
                          own
                              + "masks names "
                              + Words.quote(mask)
                              + (known.isEmpty()
                                  ? ", but the study has no masks; add them"
                                  : ", which is not among masks; choose from "
                                      + Words.list(known)))));
    }
    return new Assay(
        masks,
        settings.texts(own + "genes"),
        settings.number(own + "territory", 1),
        settings.whole("design.panel", 0));
  }
}
