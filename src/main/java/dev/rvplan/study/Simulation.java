package dev.rvplan.study;

import dev.rvplan.fit.ModelSpec;
import dev.rvplan.model.Drift;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * What the {@code simulate} command draws. Sizes and depth that are negative come from the design.
 *
 * @param depth 0 for complete calls
 */
public record Simulation(
    int cases, int controls, double depth, String prefix, double regionCv, List<Extra> further)
    implements Serializable {
  /** A cohort beyond the two arms. */
  public record Extra(String name, int people, Drift drift) implements Serializable {}

  static Simulation read(Settings settings, ModelSpec spec) {
    if (spec instanceof ModelSpec.Independent) {
      settings.none(
          "needs the hierarchical model; set model.kind, or remove it", "simulate.cohorts");
    }
    String prefix = settings.text("simulate.prefix", "");
    if (!prefix.matches("(\\w[\\w.-]*)?")) {
      throw settings.error(
          "simulate.prefix",
          "simulate.prefix must be letters, digits, dots, dashes or underscores, since it goes into"
              + " sample names");
    }
    List<Extra> further = new ArrayList<>();
    for (Settings item : settings.items("simulate.cohorts")) {
      String key = "simulate.cohorts[].";
      if (item.present(key + "name", key + "people", key + "a", key + "b").size() < 4) {
        throw item.error(
            key + "name",
            "each of simulate.cohorts needs name, people, a and b; add what is missing");
      }
      further.add(
          new Extra(
              item.text(key + "name", ""),
              item.whole(key + "people", 0),
              new Drift(item.number(key + "a", 0), item.number(key + "b", 0))));
    }
    double designed =
        settings.numbers("design.depth", 0).size() == 1
            ? settings.number("design.depth", 0)
            : settings.has("design") ? -1 : 0;
    return new Simulation(
        settings.whole("simulate.cases", settings.whole("design.cases", -1)),
        settings.whole("simulate.controls", settings.whole("design.controls", -1)),
        settings.numbers("simulate.depth", 0).stream().findFirst().orElse(designed),
        prefix,
        settings.number("simulate.region_cv", 0.5),
        further);
  }
}
