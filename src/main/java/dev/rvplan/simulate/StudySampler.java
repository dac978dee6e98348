package dev.rvplan.simulate;

import dev.rvplan.calling.FalseCalls;
import dev.rvplan.calling.Protocol;
import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.model.Draws;
import dev.rvplan.numerics.Variates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Draws whole studies: true variants, Hardy–Weinberg genotypes, dropout and false calls. */
public final class StudySampler {
  /** The most variants that one simulated study may have. */
  public static final double MOST_VARIANTS = 2e7;

  private final int[] people;
  private final int[] draws;
  private final Protocol protocol;
  private final double callProbability;
  private final FalseCalls falseCalls;
  private final List<Draws> pilot;
  private final List<VariantSampler> samplers;

  /**
   * Sets up the sampler.
   *
   * @param depth 0 for perfect calls
   * @param share the part of the sequenced bases that the population stands for
   * @param pilot earlier draws of each cohort, whose called variants are left out; may be empty
   */
  public StudySampler(
      Population population,
      int[] people,
      Protocol protocol,
      double depth,
      double share,
      List<Draws> pilot) {
    this.people = people.clone();
    this.protocol = protocol;
    this.pilot =
        IntStream.range(0, people.length)
            .mapToObj(cohort -> cohort < pilot.size() ? pilot.get(cohort) : Draws.NONE)
            .toList();
    draws = Arrays.stream(people).map(count -> count * protocol.ploidy()).toArray();
    callProbability = depth == 0 ? 1 : protocol.calling().callProbability(depth);
    FalseCalls all = depth == 0 ? FalseCalls.NONE : protocol.calling().falseCalls(depth);
    falseCalls = new FalseCalls(all.sites() * share, all.rate());
    samplers =
        population.samplers(
            IntStream.range(0, people.length)
                .map(cohort -> draws[cohort] + (int) this.pilot.get(cohort).count())
                .toArray());
    requireFeasible(work());
  }

  static void requireFeasible(double variants) {
    if (variants > MOST_VARIANTS) {
      throw new BadInputException(
          "one simulated study would have about "
              + Words.count(variants)
              + " variants, past the limit of "
              + Words.count(MOST_VARIANTS)
              + "; simulate fewer people, or a model with less mass");
    }
  }

  /** Roughly how many variants one draw has to consider. */
  public double work() {
    return samplers.stream().mapToDouble(VariantSampler::work).sum()
        + falseCalls.perPerson() * Arrays.stream(people).sum();
  }

  public SimulatedStudy draw(Variates random) {
    List<SimulatedVariant> variants = new ArrayList<>();
    for (VariantSampler sampler : samplers) {
      sampler.draw(random, (copies, shift) -> call(copies, shift, random, variants));
    }
    addFalseCalls(random, variants);
    return new SimulatedStudy(people, List.of(), protocol.ploidy(), variants, random);
  }

  private void call(int[] copies, double shift, Variates random, List<SimulatedVariant> variants) {
    int[] @Nullable [] chromosomes = new int[copies.length][];
    int total = 0;
    for (int cohort = 0; cohort < copies.length; cohort++) {
      Draws earlier = pilot.get(cohort);
      if (earlier.count() == 0 && !protocol.genotypeDropout()) {
        copies[cohort] = random.binomial(copies[cohort], callProbability);
      } else {
        int[] called = place(copies[cohort], cohort, random);
        if (called.length > 0 && called[called.length - 1] >= draws[cohort]) {
          return;
        }
        chromosomes[cohort] = called;
        copies[cohort] = called.length;
      }
      total += copies[cohort];
    }
    if (total > 0) {
      variants.add(
          new SimulatedVariant(copies, shift, chromosomes, draws, protocol.ploidy(), random));
    }
  }

  /** The called chromosomes, with the pilot's numbered after the follow-up's. */
  private int[] place(int copies, int cohort, Variates random) {
    int[] placed = random.subset(draws[cohort] + (int) pilot.get(cohort).count(), copies);
    int group = protocol.genotypeDropout() ? protocol.ploidy() : 1;
    int kept = 0;
    int lastGroup = -1;
    boolean read = false;
    for (int chromosome : placed) {
      if (chromosome / group != lastGroup) {
        lastGroup = chromosome / group;
        read =
            random.uniform()
                <= (chromosome < draws[cohort]
                    ? callProbability
                    : pilot.get(cohort).callProbability());
      }
      if (read) {
        placed[kept++] = chromosome;
      }
    }
    return Arrays.copyOf(placed, kept);
  }

  /** Each false site is drawn through the first person who has it, as rare true variants are. */
  private void addFalseCalls(Variates random, List<SimulatedVariant> variants) {
    int everyone = Arrays.stream(people).sum();
    double logClear = Math.log1p(-falseCalls.rate());
    double any = -Math.expm1(everyone * logClear);
    for (int left = random.poisson(falseCalls.sites() * any); left > 0; left--) {
      int first = (int) Math.min(everyone - 1, Math.log1p(-any * random.uniform()) / logClear);
      int[] copies = new int[people.length];
      for (int cohort = 0, start = 0; cohort < people.length; start += people[cohort++]) {
        int end = start + people[cohort];
        copies[cohort] =
            first >= end
                ? 0
                : (first >= start ? 1 : 0)
                    + random.binomial(end - Math.max(start, first + 1), falseCalls.rate());
      }
      variants.add(
          new SimulatedVariant(
              copies, 0, new int[people.length][], draws, protocol.ploidy(), random));
    }
  }
}
