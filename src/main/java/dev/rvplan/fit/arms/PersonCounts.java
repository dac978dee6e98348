package dev.rvplan.fit.arms;

import dev.rvplan.common.Tuning;
import dev.rvplan.model.Dispersion;
import dev.rvplan.model.Rarity;
import dev.rvplan.numerics.Special;
import dev.rvplan.pilot.AlleleCountBins;
import dev.rvplan.pilot.Cohort;
import dev.rvplan.pilot.People;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * The rare alleles of each person of some cohorts, and how much they vary within a cohort and an
 * ancestry.
 */
public final class PersonCounts {
  /** People of one cohort and ancestry who have as many alleles in each half of the genome. */
  private record Alike(int even, int odd, int people) {
    int alleles() {
      return even + odd;
    }
  }

  private final List<People> cohorts;
  private final List<List<Alike>> groups = new ArrayList<>();
  private final int firstClass;
  private final int lastClass;

  public PersonCounts(List<Cohort> cohorts, int firstClass, int lastClass) {
    this.cohorts = cohorts.stream().map(Cohort::people).toList();
    this.firstClass = firstClass;
    this.lastClass = lastClass;
    for (People people : this.cohorts) {
      SortedMap<Integer, Long2IntOpenHashMap> byAncestry = new TreeMap<>();
      people.forEach(
          (alike, ancestry, counts) ->
              byAncestry
                  .computeIfAbsent(ancestry, key -> new Long2IntOpenHashMap())
                  .addTo(
                      (long) People.half(counts, firstClass, lastClass, 0) << 32
                          | People.half(counts, firstClass, lastClass, 1),
                      alike));
      byAncestry
          .values()
          .forEach(
              halves ->
                  groups.add(
                      halves
                          .keySet()
                          .longStream()
                          .sorted()
                          .mapToObj(key -> new Alike((int) (key >> 32), (int) key, halves.get(key)))
                          .toList()));
    }
  }

  /** The counts in the classes nearest to those that a test calls rare. */
  public static PersonCounts of(List<Cohort> cohorts, Rarity rarity) {
    long draws = cohorts.stream().mapToLong(cohort -> cohort.spectrum().draws()).sum();
    int last =
        Math.min(
            AlleleCountBins.RARE - 1, AlleleCountBins.of(Math.max(1, rarity.mostCopiesIn(draws))));
    return new PersonCounts(
        cohorts, Math.min(last, AlleleCountBins.of(rarity.leastCopies())), last);
  }

  public int leastCopies() {
    return AlleleCountBins.least(firstClass);
  }

  public int mostCopies() {
    return AlleleCountBins.most(lastClass);
  }

  /** Whether there are enough people to measure a variance. */
  public boolean measurable() {
    return people() - groups.size() >= 3;
  }

  int people() {
    return cohorts.stream().mapToInt(People::size).sum();
  }

  /** How many of a cohort's people have 0, 1, 2, ... alleles. */
  List<Integer> byAlleles(int cohort) {
    return cohorts.get(cohort).byAlleles(firstClass, lastClass);
  }

  double alleles(int cohort) {
    List<Integer> people = byAlleles(cohort);
    return IntStream.range(0, people.size())
        .mapToDouble(alleles -> (double) alleles * people.get(alleles))
        .sum();
  }

  double alleles() {
    return groups.stream().mapToDouble(group -> sum(group, Alike::alleles)).sum();
  }

  private static double sum(List<Alike> group, ToIntFunction<Alike> value) {
    return group.stream()
        .mapToDouble(each -> (double) each.people() * value.applyAsInt(each))
        .sum();
  }

  /**
   * The alleles by which the person with the most exceeds both the next person and what chance
   * would allow. One rare old haplotype can bring a fifth of a small pilot's singletons, and a mean
   * that has its largest value pulled in like this forecasts better than the plain one.
   */
  public double outlyingAlleles() {
    if (people() < 10) {
      return 0;
    }
    int[] most =
        groups.stream()
            .flatMap(List::stream)
            .flatMapToInt(
                each -> IntStream.range(0, Math.min(2, each.people())).map(any -> each.alleles()))
            .sorted()
            .toArray();
    double mean = alleles() / people();
    return Math.max(
        0,
        most[most.length - 1]
            - Math.max(
                most[most.length - 2], mean + Tuning.OUTLIER_DEVIATIONS * Math.sqrt(mean) + 1));
  }

  /** Pearson's estimate of the variance over the mean. Chance can put it below 1. */
  public double varianceOverMean() {
    return moments(people -> people)[0];
  }

  /**
   * The dispersion, given the weight of so many people who are alike. The covariance of a person's
   * two halves of the genome is a quarter of the part that is not local.
   */
  public Dispersion dispersion(IntToDoubleFunction weights) {
    double[] moments = moments(weights);
    double overall = Math.max(1, moments[0]);
    return new Dispersion(
        overall,
        Special.clamp(overall - 4 * moments[1], 1, overall),
        alleles() / Math.max(1, people()));
  }

  private double[] moments(IntToDoubleFunction weights) {
    double squares = 0;
    double products = 0;
    double freedom = 0;
    for (List<Alike> group : groups) {
      double people = sum(group, any -> 1);
      double mean = sum(group, Alike::alleles) / people;
      double evenMean = sum(group, Alike::even) / people;
      for (Alike each : mean > 0 ? group : List.<Alike>of()) {
        double weight = weights.applyAsDouble(each.people());
        double whole = each.alleles() - mean;
        double even = each.even() - evenMean;
        squares += weight * whole * whole / mean;
        products += weight * even * (whole - even) / mean;
        freedom += weight * (1 - 1 / people);
      }
    }
    return freedom > 0 ? new double[] {squares / freedom, products / freedom} : new double[] {1, 0};
  }
}
