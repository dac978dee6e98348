package dev.rvplan.ingest.genes;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Tuning;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.fit.genes.MaskSpec;
import dev.rvplan.io.Storage;
import dev.rvplan.model.Rarity;
import dev.rvplan.model.VariantClass;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/** Finds a study's masks among those of a file of results. */
final class MaskLabels {
  private final Collection<ResultLayout.Label> labels;
  private final EvidenceFile file;
  private final List<MaskSpec> masks;
  private final String path;

  /** Whether the file lists single mutations, so that its labels are their classes. */
  private final boolean listed;

  private final int people;

  MaskLabels(
      Collection<ResultLayout.Label> labels,
      EvidenceFile file,
      List<MaskSpec> masks,
      String path,
      boolean listed,
      int people) {
    this.people = people;
    this.labels = labels;
    this.file = file;
    this.masks = masks;
    this.path = path;
    this.listed = listed;
  }

  /** The label of each mask that has one, by the mask's place. */
  Map<Integer, ResultLayout.Label> match(List<Warning> warnings) {
    Map<Integer, ResultLayout.Label> found = new TreeMap<>();
    for (int place = 0; place < masks.size(); place++) {
      MaskSpec mask = masks.get(place);
      Optional<ResultLayout.Label> label = nearest(candidates(mask), mask);
      if (label.isPresent()) {
        found.put(place, label.get());
        double limit = label.get().limit();
        if (mask.rarity() != null && Math.abs(Math.log(limit / limit(mask))) > 0.01) {
          warnings.add(
              new Warning(
                  "evidence-limit",
                  (mask.name().isEmpty() ? "The test" : "The mask " + Words.quote(mask.name()))
                      + " has a limit of "
                      + mask.rarity().limit()
                      + ", and the nearest in "
                      + Storage.nameOf(path)
                      + " is "
                      + describe(label.get())
                      + ". Discoveries are forecast for the latter."));
        }
      }
    }
    if (found.isEmpty()) {
      String name = masks.get(0).name();
      throw BadInputException.at(
          path,
          names().equals(List.of(""))
              ? "it has no column mask to tell the study's masks apart; add one, or say which mask"
                  + " it is for, as in evidence.masks: {"
                  + name
                  + ": all}"
              : "its masks are "
                  + Words.list(names())
                  + ", and none is the study's; "
                  + (name.isEmpty()
                      ? "add the one to use under masks"
                      : "rename the study's, or match them as in evidence.masks: {"
                          + name
                          + ": "
                          + names().get(0)
                          + "}"));
    }
    List<String> unused =
        labels.stream()
            .filter(label -> listed && !found.containsValue(label))
            .map(ResultLayout.Label::name)
            .filter(name -> VariantClass.named(name).isEmpty())
            .toList();
    if (!unused.isEmpty()) {
      warnings.add(
          new Warning(
              "evidence-unmatched",
              Storage.nameOf(path)
                  + " has mutations whose consequences are in no mask, and they were not used: "
                  + Words.list(unused)
                  + ". To count any of them, add a column mask."));
    }
    return found;
  }

  Optional<ResultLayout.Label> synonymous() {
    return nearest(ofClass(VariantClass.SYNONYMOUS), masks.get(0));
  }

  private List<String> names() {
    return labels.stream().map(ResultLayout.Label::name).distinct().toList();
  }

  private static String describe(ResultLayout.Label label) {
    return label.name()
        + (Double.isNaN(label.limit())
            ? ""
            : "."
                + (label.limit() == ResultLayout.Label.SINGLETONS
                    ? "singleton"
                    : label.limit() == 1 ? "all" : Words.exact(label.limit())));
  }

  private List<ResultLayout.Label> named(String name) {
    return labels.stream()
        .filter(
            label ->
                label.name().equalsIgnoreCase(name)
                    || describe(label).equalsIgnoreCase(name)
                    || (label.name().isEmpty() && name.equalsIgnoreCase("all")))
        .toList();
  }

  private List<ResultLayout.Label> ofClass(VariantClass kind) {
    return labels.stream()
        .filter(label -> VariantClass.named(label.name()).equals(Optional.of(kind)))
        .toList();
  }

  /**
   * By the name that the user gave, the mask's own, its class, or for being the only one on both
   * sides.
   */
  private List<ResultLayout.Label> candidates(MaskSpec mask) {
    String given = file.masks().get(mask.name());
    if (given != null && named(given).isEmpty()) {
      throw BadInputException.at(
          path,
          "it has no mask "
              + Words.quote(given)
              + ", which evidence.masks names; choose from "
              + Words.list(labels.stream().map(MaskLabels::describe).toList()));
    }
    VariantClass kind = mask.kind();
    boolean alone =
        masks.size() == 1
            && names().size() == 1
            && !listed
            && (mask.name().isEmpty()
                || kind == null
                || VariantClass.named(names().get(0)).isEmpty());
    return Stream.of(
            named(given != null ? given : mask.name()),
            labels.stream()
                .filter(
                    label ->
                        !mask.name().isEmpty()
                            && Words.key(label.name()).equals(Words.key(mask.name())))
                .toList(),
            kind == null || mask.filtered() ? List.<ResultLayout.Label>of() : ofClass(kind),
            alone ? List.copyOf(labels) : List.<ResultLayout.Label>of())
        .filter(each -> !each.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private double limit(MaskSpec mask) {
    Rarity rarity = mask.rarity();
    return rarity == null
        ? Tuning.REFERENCE_MAF
        : rarity.mostFrequency() > 0
            ? rarity.mostFrequency()
            : rarity.mostCopies() == 1
                ? ResultLayout.Label.SINGLETONS
                : rarity.mostCopies() / (2.0 * people);
  }

  /** Singletons stand for a MAF of one copy. */
  private Optional<ResultLayout.Label> nearest(List<ResultLayout.Label> candidates, MaskSpec mask) {
    DoubleUnaryOperator log =
        limit -> Math.log(limit == ResultLayout.Label.SINGLETONS ? 0.5 / people : limit);
    return candidates.stream()
        .min(
            Comparator.comparingDouble(
                label ->
                    Math.abs(log.applyAsDouble(label.limit()) - log.applyAsDouble(limit(mask)))));
  }
}
