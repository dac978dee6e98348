package dev.rvplan.fit;

import dev.rvplan.common.Tuning;
import dev.rvplan.model.Dispersion;
import dev.rvplan.model.Rarity;
import dev.rvplan.numerics.Special;
import dev.rvplan.pilot.AlleleCountBins;
import dev.rvplan.pilot.Cohort;
import dev.rvplan.pilot.Person;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The rare alleles of each person of some cohorts, and how much they vary within a cohort and an
 * ancestry.
 */
final class PersonCounts {
  private final List<List<Person>> cohorts;
  private final List<List<Person>> alike;
  private final int firstClass;
  private final int lastClass;

  PersonCounts(List<Cohort> cohorts, int firstClass, int lastClass) {
    this.cohorts = cohorts.stream().map(Cohort::people).toList();
    alike = cohorts.stream().flatMap(cohort -> byAncestry(cohort).stream()).toList();
    this.firstClass = firstClass;
    this.lastClass = lastClass;
  }

  static Collection<List<Person>> byAncestry(Cohort cohort) {
    return cohort.people().stream()
        .collect(Collectors.groupingBy(Person::ancestry, TreeMap::new, Collectors.toList()))
        .values();
  }

  /** The counts in the classes nearest to those that a test calls rare. */
  static PersonCounts of(List<Cohort> cohorts, Rarity rarity) {
    long draws = cohorts.stream().mapToLong(cohort -> cohort.spectrum().draws()).sum();
    int last =
        Math.min(
            AlleleCountBins.RARE - 1, AlleleCountBins.of(Math.max(1, rarity.mostCopiesIn(draws))));
    return new PersonCounts(
        cohorts, Math.min(last, AlleleCountBins.of(rarity.leastCopies())), last);
  }

  int leastCopies() {
    return AlleleCountBins.least(firstClass);
  }

  int mostCopies() {
    return AlleleCountBins.most(lastClass);
  }

  /** Whether there are enough people to measure a variance. */
  boolean measurable() {
    return people() - alike.size() >= 3;
  }

  int people() {
    return cohorts.stream().mapToInt(List::size).sum();
  }

  double[] of(int cohort) {
    return cohorts.get(cohort).stream()
        .mapToDouble(person -> person.alleles(firstClass, lastClass))
        .toArray();
  }

  /**
   * The alleles by which the person with the most exceeds both the next person and what chance
   * would allow. One rare old haplotype can bring a fifth of a small pilot's singletons, and a mean
   * that has its largest value pulled in like this forecasts better than the plain one.
   */
  double outlyingAlleles() {
    double[] all =
        IntStream.range(0, cohorts.size())
            .mapToObj(this::of)
            .flatMapToDouble(Arrays::stream)
            .sorted()
            .toArray();
    double mean = Arrays.stream(all).average().orElse(0);
    return all.length < 10
        ? 0
        : Math.max(
            0,
            all[all.length - 1]
                - Math.max(
                    all[all.length - 2], mean + Tuning.OUTLIER_DEVIATIONS * Math.sqrt(mean) + 1));
  }

  /** Pearson's estimate of the variance over the mean. Chance can put it below 1. */
  double varianceOverMean() {
    return moments(() -> 1)[0];
  }

  /**
   * The dispersion, with each person given the next weight. The covariance of a person's two halves
   * of the genome is a quarter of the part that is not local.
   */
  Dispersion dispersion(DoubleSupplier weights) {
    double[] moments = moments(weights);
    double overall = Math.max(1, moments[0]);
    return new Dispersion(
        overall,
        Special.clamp(overall - 4 * moments[1], 1, overall),
        IntStream.range(0, cohorts.size())
            .mapToObj(this::of)
            .flatMapToDouble(Arrays::stream)
            .average()
            .orElse(0));
  }

  private double[] moments(DoubleSupplier weights) {
    double squares = 0;
    double products = 0;
    double freedom = 0;
    for (List<Person> people : alike) {
      double mean =
          people.stream()
              .mapToInt(person -> person.alleles(firstClass, lastClass))
              .average()
              .orElse(0);
      double evenMean =
          people.stream()
              .mapToInt(person -> person.evenAlleles(firstClass, lastClass))
              .average()
              .orElse(0);
      for (int i = 0; mean > 0 && i < people.size(); i++) {
        double weight = weights.getAsDouble();
        double whole = people.get(i).alleles(firstClass, lastClass) - mean;
        double even = people.get(i).evenAlleles(firstClass, lastClass) - evenMean;
        squares += weight * whole * whole / mean;
        products += weight * even * (whole - even) / mean;
        freedom += weight * (1 - 1.0 / people.size());
      }
    }
    return freedom > 0 ? new double[] {squares / freedom, products / freedom} : new double[] {1, 0};
  }
}
