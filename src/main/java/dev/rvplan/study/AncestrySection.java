package dev.rvplan.study;

import dev.rvplan.design.recruit.Ancestry;
import dev.rvplan.design.recruit.Mix;
import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Reads the {@code ancestries} section. */
final class AncestrySection {
  static final String SECTION = "ancestries";
  private static final String EACH = SECTION + "." + Keys.NAME + ".";

  private AncestrySection() {}

  static List<Key> keys() {
    return List.of(
        new Key(
            EACH + "share",
            ValueTypes.AMOUNT,
            "Its weight in the follow-up, such as 0.3 or 3000. Without any shares the search"
                + " chooses them, and without this section they are the pilot's."),
        new Key(EACH + "share.cases", ValueTypes.AMOUNT, "The same among the cases."),
        new Key(EACH + "share.controls", ValueTypes.AMOUNT, "The same among the controls."),
        new Key(
            EACH + "per_sample",
            ValueTypes.AMOUNT,
            "Its price. Default: cost.per_sample. Under an assay it keeps its difference from"
                + " that."),
        new Key(EACH + "per_sample.cases", ValueTypes.AMOUNT, "The same for a case."),
        new Key(EACH + "per_sample.controls", ValueTypes.AMOUNT, "The same for a control."),
        new Key(
            EACH + "inbreeding",
            ValueTypes.SHARE,
            "For recessive genes: its inbreeding coefficient. Default: design.inbreeding."),
        new Key(
            EACH + "max_cases",
            ValueTypes.whole(0, Design.MOST_PEOPLE),
            "Its cases that are available."),
        new Key(
            EACH + "max_controls",
            ValueTypes.whole(0, Design.MOST_PEOPLE),
            "Its controls that are available."),
        new Key(
            EACH + "max_people",
            ValueTypes.whole(0, Design.MOST_PEOPLE),
            "For a measured trait: its people who are available, to sequence or to screen."));
  }

  /** The ancestries under an assay, given the study without one. */
  static Mix read(Settings settings, Settings usual) {
    Map<String, String> names = settings.named(SECTION);
    if (!names.isEmpty() && !settings.has("pilot.ancestry")) {
      throw settings.error(
          SECTION,
          "ancestries needs a pilot whose ancestries are known; name the sheet's column, or the"
              + " sites file's populations, with pilot.ancestry");
    }
    List<String> shared =
        names.keySet().stream().filter(name -> settings.has(path(name, "share"))).toList();
    List<Ancestry> ancestries = new ArrayList<>();
    names.forEach(
        (name, written) -> {
          if (!shared.isEmpty() && !shared.contains(name)) {
            throw settings.error(
                SECTION + "." + name,
                path(name, "share")
                    + " is missing; give every ancestry a share, or none to let the search choose");
          }
          Ancestry own =
              new Ancestry(
                  written,
                  settings.byArm(path(name, "share"), Arm.CASES, -1),
                  settings.byArm(path(name, "share"), Arm.CONTROLS, -1),
                  price(settings, usual, name, Arm.CASES),
                  price(settings, usual, name, Arm.CONTROLS),
                  most(settings, name, Arm.CASES),
                  most(settings, name, Arm.CONTROLS),
                  settings.number(path(name, "inbreeding"), -1));
          if (own.perCase() * own.perControl() == 0
              && !(settings.byArm("cost.per_depth", Arm.CASES, 0)
                      * settings.byArm("cost.per_depth", Arm.CONTROLS, 0)
                  > 0)) {
            throw settings.error(
                path(name, "per_sample"),
                path(name, "per_sample")
                    + " is 0 and depth has no price, so people would be free; give one of them a"
                    + " price");
          }
          ancestries.add(own);
        });
    return new Mix(ancestries);
  }

  private static double price(Settings settings, Settings usual, String name, Arm arm) {
    String key = path(name, "per_sample");
    if (!settings.has(key)) {
      return -1;
    }
    double price =
        settings.byArm(key, arm, 0)
            + (settings.byArm("cost.per_sample", arm, 0) - usual.byArm("cost.per_sample", arm, 0));
    if (price < 0) {
      throw settings.error(
          key,
          key
              + " is further below cost.per_sample than an assay's whole price per sample; raise"
              + " it");
    }
    return price;
  }

  private static int most(Settings settings, String name, Arm arm) {
    return settings.whole(
        path(name, "max_" + arm.label()),
        settings.whole(path(name, "max_people"), Design.MOST_PEOPLE));
  }

  private static String path(String name, String key) {
    return SECTION + "." + name + "." + key;
  }
}
