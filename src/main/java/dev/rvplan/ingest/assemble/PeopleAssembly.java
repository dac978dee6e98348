package dev.rvplan.ingest.assemble;

import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.ingest.samples.Roster;
import dev.rvplan.ingest.scan.CarrierCounts;
import dev.rvplan.numerics.Special;
import dev.rvplan.pilot.People;
import dev.rvplan.pilot.Sharing;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.statistics.distribution.PoissonDistribution;

/**
 * Turns a tally's counts by person into each cohort's {@link People}, and names those who stand
 * out.
 */
final class PeopleAssembly {
  private static final int FEWEST_COMPARED = 10;

  private final Roster roster;
  private final List<People.Builder> cohorts;
  private final int[] singletons;

  /** The people of each cohort and ancestry. */
  private final SortedMap<Integer, IntArrayList> groups = new TreeMap<>();

  PeopleAssembly(Roster roster, CarrierCounts carriers) {
    this.roster = roster;
    cohorts = roster.cohorts().stream().map(any -> new People.Builder()).toList();
    singletons = new int[roster.people().size()];
    BitSet carrying = new BitSet();
    carriers.forEach(
        (counts, person) -> {
          carrying.set(person);
          singletons[person] = counts[0] + counts[1];
          cohorts.get(roster.cohortOf().get(person)).add(1, ancestry(person), counts);
        });
    for (int person = 0; person < singletons.length; person++) {
      groups
          .computeIfAbsent(
              roster.cohortOf().get(person) * Sharing.MOST_ANCESTRIES + ancestry(person),
              key -> new IntArrayList())
          .add(person);
    }
    groups.forEach(
        (key, people) -> {
          int others = (int) people.intStream().filter(person -> !carrying.get(person)).count();
          if (others > 0) {
            cohorts
                .get(key / Sharing.MOST_ANCESTRIES)
                .add(others, key % Sharing.MOST_ANCESTRIES, new int[People.COUNTS]);
          }
        });
  }

  private int ancestry(int person) {
    return roster.ancestries().isEmpty() ? 0 : roster.ancestryOf().get(person);
  }

  People of(int cohort) {
    return cohorts.get(cohort).build();
  }

  List<Warning> outliers() {
    return groups.entrySet().stream()
        .filter(group -> group.getValue().size() >= FEWEST_COMPARED)
        .flatMap(
            group ->
                outliers(
                    Words.quote(roster.cohorts().get(group.getKey() / Sharing.MOST_ANCESTRIES))
                        + (roster.ancestries().isEmpty()
                            ? ""
                            : " in "
                                + Words.quote(
                                    roster
                                        .ancestries()
                                        .get(group.getKey() % Sharing.MOST_ANCESTRIES))),
                    group.getValue())
                    .stream())
        .toList();
  }

  /**
   * The Poisson chance of a count this far from a mean, on its side. Among many people, some are.
   */
  private static double chanceOf(long count, double mean) {
    PoissonDistribution law = PoissonDistribution.of(Math.max(mean, 0.5));
    int own = (int) Math.min(Integer.MAX_VALUE, count);
    return own < mean ? law.cumulativeProbability(own) : law.survivalProbability(own - 1);
  }

  /** On the log scale, where the spread between people of one population is roughly even. */
  private Optional<Warning> outliers(String group, IntArrayList people) {
    double[] quartiles =
        Special.quantiles(
            people.intStream().mapToDouble(person -> Math.log1p(singletons[person])).toArray(),
            0.25,
            0.5,
            0.75);
    double median = quartiles[1];
    double spread = Math.max((quartiles[2] - quartiles[0]) / 1.349, Math.exp(-median / 2));
    double typical = Math.expm1(median);
    List<String> odd =
        people
            .intStream()
            .filter(person -> Math.abs(Math.sqrt(singletons[person]) - Math.sqrt(typical)) > 2.5)
            .filter(
                person ->
                    Math.abs(Math.log1p(singletons[person]) - median)
                        > Math.max(4 * spread, Math.log(2)))
            .filter(person -> chanceOf(singletons[person], typical) * people.size() < 0.05)
            .mapToObj(person -> roster.people().get(person) + " (" + singletons[person] + ")")
            .sorted()
            .toList();
    return odd.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Warning(
                "outlying-people",
                "A typical person of "
                    + group
                    + " has "
                    + Words.rough(typical)
                    + " singletons, unlike "
                    + Words.list(odd)
                    + ". Many suggest other ancestry or contamination; few, a duplicate or a failed"
                    + " sample. Consider leaving them out of the sheet."));
  }
}
