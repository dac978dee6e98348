package dev.rvplan.ingest.genes;

import dev.rvplan.common.Tuning;
import dev.rvplan.common.Words;
import dev.rvplan.io.Row;
import dev.rvplan.model.EffectScale;
import dev.rvplan.model.VariantClass;
import dev.rvplan.pilot.GeneReference;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** The columns of a table that hold a gene's mutation rates, effects and scores. */
final class GeneValues {
  /** No gene mutates in more than this share of gametes. */
  private static final double MOST_RATE = 0.01;

  /** What gnomAD's releases call the scores that a study may name. */
  private static final Map<String, List<String>> SCORES =
      Map.of(
          "loeuf", List.of("loeuf", "oelofupper", "lofoeciupper"), "pli", List.of("pli", "lofpli"));

  /** Marks a column of effects that the study cannot use, so that the user is told of it. */
  private static final double UNREAD = 1;

  private static final List<String> SHORT_CLASSES = List.of("lof", "mis", "syn");

  private final GeneTable table;
  private final boolean constraint;
  private final List<EffectScale> usable;

  private final Map<String, Integer> scores = new TreeMap<>();
  private final Map<EffectScale, Integer> effects = new EnumMap<>(EffectScale.class);
  private final Map<String, Integer> rates = new TreeMap<>();

  /** What each class's column of a constraint table is multiplied by; 1 where it holds rates. */
  private final Map<String, Double> perExpected = new HashMap<>();

  /**
   * Finds the columns.
   *
   * @param constraint whether it is one of gnomAD's tables
   * @param people those that it is said to be from, or 0
   */
  GeneValues(GeneTable table, boolean constraint, int people, ReferenceExtras wanted) {
    this.table = table;
    this.constraint = constraint;
    usable = wanted.scales();
    boolean withRates = wanted.mutationRates();
    wanted
        .scores()
        .forEach(key -> scores.put(key, table.place(SCORES.getOrDefault(key, List.of(key)))));
    // Beside a standard error an effect is an estimate, which the winner's curse inflates.
    for (EffectScale scale : table.place("se") < 0 ? EffectScale.values() : new EffectScale[0]) {
      effects.put(scale, table.place(Words.key(scale.key())));
    }
    if (withRates && constraint) {
      findGnomadRates(people > 2 * Tuning.GNOMAD_V2_PEOPLE);
    } else if (withRates) {
      rates.put("", table.place(List.of("mutationrate", "mu")));
      for (String name : table.header.cells()) {
        if (name.matches("(?i)mu[_. -].+")) {
          rates.put(
              VariantClass.named(name.substring(3))
                  .map(VariantClass::label)
                  .orElse(Words.key(name.substring(3))),
              table.place(Words.key(name)));
        }
      }
    }
    Stream.of(scores, effects, rates).forEach(found -> found.values().removeIf(place -> place < 0));
  }

  /**
   * Only v2.1.1 has rates on the scale of a generation. The other releases' expected variants are
   * in proportion to them.
   */
  private void findGnomadRates(boolean large) {
    Iterator<String> names = SHORT_CLASSES.iterator();
    for (VariantClass kind : VariantClass.values()) {
      String name = names.next();
      int own = table.place("mu" + name);
      int fourth = table.place(name + "exp");
      rates.put(kind.label(), own >= 0 ? own : fourth >= 0 ? fourth : table.place("exp" + name));
      perExpected.put(kind.label(), own >= 0 ? 1 : kind.ratePerExpected(fourth >= 0 || large));
    }
  }

  /** Where the rates are from, in a phrase; empty if there are none. */
  String source(String file) {
    return rates.isEmpty()
        ? ""
        : !constraint
            ? file
            : file
                + (perExpected.containsValue(1.0) ? "" : ", in proportion to its expected variants")
                + ", with the frameshifts that gnomAD leaves out added";
  }

  /** Adds a row's values; the mask is empty if the table has none. */
  void read(Row row, String mask, boolean onX, Map<String, Double> into) {
    BiConsumer<String, Double> put =
        (key, value) -> {
          if (!value.isNaN()) {
            into.put(key, value);
          }
        };
    scores.forEach((key, place) -> put.accept(key, table.number(row, place)));
    effects.forEach(
        (scale, place) ->
            put.accept(
                Words.key(scale.key()) + (mask.isEmpty() ? "" : "/" + mask),
                usable.contains(scale) ? effect(row, scale, place) : UNREAD));
    rates.forEach(
        (kind, place) ->
            put.accept(
                GeneReference.RATE + (kind.isEmpty() ? mask : kind),
                constraint ? gnomadRate(row, kind, place, onX) : rate(row, place)));
  }

  private double effect(Row row, EffectScale scale, int place) {
    boolean share = scale == EffectScale.PENETRANCE || scale == EffectScale.CASE_SHARE;
    double size =
        share && !GeneTable.text(row, place).isEmpty()
            ? row.share(place, scale.key())
            : table.number(row, place);
    if (scale == EffectScale.BETA
        ? Math.abs(size) > 5
        : size < 0 || (size == 0 && scale != EffectScale.CASE_SHARE)) {
      throw row.error(
          scale.key()
              + " is "
              + Words.quote(row.cell(place))
              + "; it must be "
              + (scale == EffectScale.BETA
                  ? "from -5 to 5, in standard deviations"
                  : "above 0, and no logarithm"));
    }
    return size;
  }

  private double rate(Row row, int place) {
    double rate = table.number(row, place);
    if (rate < 0 || rate > MOST_RATE) {
      throw row.error(
          table.header.cell(place)
              + " is "
              + Words.quote(row.cell(place))
              + "; write the mutations of one chromosome in one generation, such as 2.5e-6, and not"
              + " their logarithm");
    }
    return rate;
  }

  /** gnomAD's rates are those of single bases. Frameshifts grow with the coding length. */
  private double gnomadRate(Row row, String kind, int place, boolean onX) {
    double each = perExpected.getOrDefault(kind, 1.0);
    double rate = table.number(row, place) * each / (onX && each != 1 ? Tuning.GNOMAD_ON_X : 1);
    if (!kind.equals(VariantClass.LOF.label())) {
      return rate;
    }
    double bases = table.number(row, table.place("cdslength"));
    return bases > 0 ? rate + Tuning.FRAMESHIFTS_PER_BASE * bases : rate * Tuning.WITH_FRAMESHIFTS;
  }
}
