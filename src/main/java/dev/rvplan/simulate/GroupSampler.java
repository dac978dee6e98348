package dev.rvplan.simulate;

import dev.rvplan.model.Group;
import dev.rvplan.model.Groups;
import dev.rvplan.numerics.Variates;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/** Draws who carries given variants, among groups of people. It is for one study. */
public final class GroupSampler {
  /** Where a variant has fewer expected copies than this, they are taken as Poisson. */
  private static final double FEW_COPIES = 1;

  private final List<Group> groups;
  private final Variates random;
  private final int ploidy;
  private final int[] people = new int[2];
  private final List<StratumSize> strata = new ArrayList<>();

  /** Each group's chromosomes, and the number of the first of them within its arm. */
  private final int[] sizes;

  private final int[] firsts;
  private final List<SimulatedVariant> variants = new ArrayList<>();

  /** Starts a study of groups that are in order of stratum within each arm. */
  public GroupSampler(Groups all, Variates random) {
    this.random = random;
    groups = all.all();
    ploidy = groups.stream().mapToInt(Group::ploidy).max().orElseThrow();
    sizes = new int[groups.size()];
    firsts = new int[groups.size()];
    double[] exact = new double[2];
    SortedMap<Integer, int[]> byStratum = new TreeMap<>();
    for (int i = 0; i < sizes.length; i++) {
      int arm = groups.get(i).arm().of(0, 1);
      exact[arm] += groups.get(i).people();
      int own = (int) Math.round(exact[arm]) - people[arm];
      firsts[i] = ploidy * people[arm];
      sizes[i] = groups.get(i).ploidy() * own;
      people[arm] += own;
      byStratum.computeIfAbsent(groups.get(i).stratum(), any -> new int[2])[arm] += own;
    }
    byStratum.values().forEach(arms -> strata.add(new StratumSize(arms[0], arms[1])));
  }

  /**
   * Adds so many unlinked variants, and returns those that anyone is called with.
   *
   * @param called the chance that one of a group's chromosomes is called with one of them
   * @param shift what a copy adds to a measured trait
   */
  public List<SimulatedVariant> add(int count, ToDoubleFunction<Group> called, double shift) {
    double[] chances =
        groups.stream().mapToDouble(called).map(chance -> Math.min(1, chance)).toArray();
    double[] cumulative = new double[sizes.length];
    Arrays.setAll(cumulative, i -> sizes[i] * chances[i] + (i == 0 ? 0 : cumulative[i - 1]));
    double mean = cumulative[sizes.length - 1];
    StudySampler.requireFeasible(variants.size() + count * Math.min(1, mean));
    int before = variants.size();
    for (int left = mean < FEW_COPIES ? random.binomial(count, -Math.expm1(-mean)) : count;
        left > 0;
        left--) {
      int[] copies = new int[sizes.length];
      if (mean < FEW_COPIES) {
        for (int copy = random.positivePoisson(mean); copy > 0; copy--) {
          copies[random.pick(cumulative, cumulative.length)]++;
        }
      } else {
        Arrays.setAll(copies, i -> random.binomial(sizes[i], chances[i]));
      }
      place(copies, shift);
    }
    return List.copyOf(variants.subList(before, variants.size()));
  }

  private void place(int[] copies, double shift) {
    IntArrayList[] arms = {new IntArrayList(), new IntArrayList()};
    for (int i = 0; i < sizes.length; i++) {
      for (int chromosome : random.subset(sizes[i], Math.min(sizes[i], copies[i]))) {
        arms[groups.get(i).arm().of(0, 1)].add(
            firsts[i] + chromosome * (ploidy / groups.get(i).ploidy()));
      }
    }
    if (arms[0].size() + arms[1].size() > 0) {
      variants.add(
          new SimulatedVariant(
              new int[] {arms[0].size(), arms[1].size()},
              shift,
              new int[][] {arms[0].toIntArray(), arms[1].toIntArray()},
              new int[] {ploidy * people[0], ploidy * people[1]},
              ploidy,
              random));
    }
  }

  /** The study of all variants so far. */
  public SimulatedStudy study() {
    SimulatedStudy study = new SimulatedStudy(people, strata, ploidy, variants, random);
    study.chromosomes = Arrays.stream(sizes).asLongStream().sum();
    return study;
  }
}
