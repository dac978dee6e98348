package dev.rvplan.ingest.assemble;

import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.ingest.samples.Roster;
import dev.rvplan.ingest.scan.Counts;
import dev.rvplan.ingest.scan.Measure;
import dev.rvplan.pilot.Cohort;
import dev.rvplan.pilot.People;
import dev.rvplan.pilot.Sharing;
import dev.rvplan.pilot.Spectrum;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.jspecify.annotations.Nullable;

/** Turns a finished tally's counts by ancestry into a {@link Sharing}. */
final class SharingAssembly {
  private SharingAssembly() {}

  /**
   * Null if the pilot has no ancestries.
   *
   * @param keys the tally's keys of a measure and a cohort
   * @param slot 0 for the population, or a mask's number among the cohorts
   * @param whole the cohort that the ancestries make up
   */
  static @Nullable Sharing of(
      Roster roster,
      Counts counts,
      BiFunction<Measure, Integer, LongStream> keys,
      int slot,
      Cohort whole) {
    int count = roster.ancestries().size();
    if (count == 0) {
      return null;
    }
    Spectrum spectrum = whole.spectrum();
    int[] draws = roster.cellSizes();
    int ploidy = whole.size() == 0 ? 0 : spectrum.draws() / whole.size();
    Arrays.setAll(draws, cell -> ploidy * draws[cell]);
    keys.apply(Measure.ANCESTRY_CHROMOSOMES, 0)
        .forEach(key -> draws[Measure.second(key)] = Measure.first(key));
    List<SortedMap<Integer, Double>> held =
        Stream.<SortedMap<Integer, Double>>generate(TreeMap::new).limit(count).toList();
    keys.apply(Measure.HELD, slot)
        .forEach(
            key ->
                held.get(Measure.second(key))
                    .put(Measure.first(key), (double) counts.get(key) / Measure.first(key)));
    double[] pairs = new double[count * count];
    keys.apply(Measure.PAIRS, slot)
        .forEach(
            key ->
                pairs[Measure.second(key)] +=
                    (double) counts.get(key) / Measure.first(key) / (Measure.first(key) - 1));
    return new Sharing(
        roster.ancestries(),
        Arrays.stream(draws, 0, count).boxed().toList(),
        Arrays.stream(draws, count, 2 * count).boxed().toList(),
        IntStream.range(0, count)
            .mapToObj(
                ancestry ->
                    new Spectrum(
                        roster.ancestries().get(ancestry),
                        spectrum.draws(),
                        held.get(ancestry),
                        spectrum.mostCopies()))
            .toList(),
        Arrays.stream(pairs).boxed().toList());
  }

  /** Cohorts that are ancestries, as one. */
  static Cohort pooled(
      Roster roster,
      Counts counts,
      BiFunction<Measure, Integer, LongStream> keys,
      List<Cohort> parts) {
    int draws = parts.stream().mapToInt(part -> part.spectrum().draws()).sum();
    SortedMap<Integer, Double> ktons = new TreeMap<>();
    keys.apply(Measure.HELD, 0)
        .forEach(key -> ktons.merge(Measure.first(key), (double) counts.get(key), Double::sum));
    ktons.replaceAll((copies, all) -> all / copies);
    Cohort pooled =
        new Cohort(
            new Spectrum(
                Cohort.POOLED,
                draws,
                ktons,
                parts.get(0).spectrum().complete() ? draws : draws / 2),
            roster.people().size(),
            parts.stream().mapToDouble(part -> part.callRate() * part.spectrum().draws()).sum()
                / draws,
            parts.get(0).depth(),
            List.of(),
            People.NONE,
            null);
    return pooled.with(of(roster, counts, keys, 0, pooled));
  }

  /** The warning that is due if the arms hold the ancestries in plainly different shares. */
  static Optional<Warning> armsDiffer(Roster roster) {
    int[] sizes = roster.cellSizes();
    int count = sizes.length / 2;
    if (!roster.paired() || count < 2) {
      return Optional.empty();
    }
    long[][] table = new long[2][count];
    Arrays.setAll(
        table,
        arm -> Arrays.stream(sizes, arm * count, (arm + 1) * count).asLongStream().toArray());
    ToDoubleBiFunction<Integer, Integer> share =
        (arm, ancestry) -> (double) table[arm][ancestry] / Arrays.stream(table[arm]).sum();
    int most =
        IntStream.range(0, count)
            .boxed()
            .max(
                Comparator.comparingDouble(
                    each -> Math.abs(share.applyAsDouble(0, each) - share.applyAsDouble(1, each))))
            .orElseThrow();
    double inControls = share.applyAsDouble(0, most);
    double inCases = share.applyAsDouble(1, most);
    return Math.abs(inCases - inControls) > 0.05 && new ChiSquareTest().chiSquareTest(table) < 0.01
        ? Optional.of(
            new Warning(
                "arms-ancestry",
                Words.quote(roster.ancestries().get(most))
                    + " is "
                    + Words.percent(inCases)
                    + " of the pilot's cases and "
                    + Words.percent(inControls)
                    + " of its controls. Ancestries differ in their numbers of rare variants, so"
                    + " the pilot's excess in cases is confounded. Plan for an assumed effect,"
                    + " which does not rest on it."))
        : Optional.empty();
  }
}
