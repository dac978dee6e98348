package dev.rvplan.forecast;

import dev.rvplan.calling.Protocol;
import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.model.Arm;
import dev.rvplan.model.CohortModel;
import dev.rvplan.numerics.Variates;
import dev.rvplan.simulate.Population;
import dev.rvplan.simulate.SimulatedStudy;
import dev.rvplan.simulate.StudySampler;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * One study drawn from a model, to look at.
 *
 * @param genotypes everyone's true copies, with variants numbered in order of first appearance
 * @param counts what the first so many people show, read at each depth
 */
public record ExampleDraw(List<Genotype> genotypes, List<Count> counts) implements Serializable {
  private static final int MOST_GENOTYPES = 200_000;
  private static final int STEPS = 25;
  private static final List<String> MEASURES =
      List.of("all", "1 copy", "2 copies", "at most 5 copies", "heterozygous", "homozygous");

  /** A person's copies of a variant, where there are any. */
  public record Genotype(String arm, int person, int variant, int copies) implements Serializable {}

  /** The variants of one kind; heterozygous and homozygous mean that someone is. */
  public record Count(String arm, double depth, int people, String measure, int variants)
      implements Serializable {}

  static ExampleDraw of(
      CohortModel model, Protocol protocol, int people, List<Double> depths, long seed) {
    Variates random = new Variates(seed, 0);
    SimulatedStudy study =
        new StudySampler(
                Population.of(model, List.of(), 1),
                new int[] {people, people},
                protocol,
                0,
                1,
                List.of())
            .draw(random);
    List<Genotype> genotypes = new ArrayList<>();
    List<Count> counts = new ArrayList<>();
    for (Arm arm : Arm.values()) {
      List<int[]> variants =
          study.variants().stream()
              .map(variant -> variant.carriers(arm))
              .filter(carriers -> carriers.length > 0)
              .sorted(Comparator.comparingInt(carriers -> carriers[0]))
              .toList();
      if (variants.stream().mapToLong(carriers -> carriers.length).sum() > MOST_GENOTYPES) {
        throw new BadInputException(
            "forecast.draw would list more than "
                + Words.count(MOST_GENOTYPES)
                + " genotypes an arm; draw fewer people, or use simulate");
      }
      for (int variant = 0; variant < variants.size(); variant++) {
        int number = variant + 1;
        byPerson(variants.get(variant))
            .forEach(
                (person, copies) ->
                    genotypes.add(new Genotype(arm.label(), person + 1, number, copies)));
      }
      for (double depth : depths) {
        double phi = depth == 0 ? 1 : protocol.calling().callProbability(depth);
        List<SortedMap<Integer, Integer>> called =
            variants.stream()
                .map(carriers -> thin(byPerson(carriers), phi, protocol, random))
                .toList();
        IntStream.rangeClosed(1, STEPS)
            .map(step -> (int) Math.ceil((double) step * people / STEPS))
            .distinct()
            .forEach(first -> count(called, arm, depth, first, counts));
      }
    }
    return new ExampleDraw(genotypes, counts);
  }

  private static SortedMap<Integer, Integer> byPerson(int[] carriers) {
    SortedMap<Integer, Integer> copies = new TreeMap<>();
    Arrays.stream(carriers).forEach(person -> copies.merge(person, 1, Integer::sum));
    return copies;
  }

  private static SortedMap<Integer, Integer> thin(
      SortedMap<Integer, Integer> copies, double phi, Protocol protocol, Variates random) {
    copies.replaceAll(
        (person, own) ->
            protocol.genotypeDropout() ? own * random.binomial(1, phi) : random.binomial(own, phi));
    return copies;
  }

  private static void count(
      List<SortedMap<Integer, Integer>> variants,
      Arm arm,
      double depth,
      int people,
      List<Count> into) {
    int[] sums = new int[MEASURES.size()];
    for (SortedMap<Integer, Integer> variant : variants) {
      Collection<Integer> genotypes = variant.headMap(people).values();
      int copies = genotypes.stream().mapToInt(Integer::intValue).sum();
      boolean[] kinds = {
        copies > 0,
        copies == 1,
        copies == 2,
        copies > 0 && copies <= 5,
        genotypes.contains(1),
        genotypes.contains(2)
      };
      Arrays.setAll(sums, kind -> sums[kind] + (kinds[kind] ? 1 : 0));
    }
    for (int kind = 0; kind < sums.length; kind++) {
      into.add(new Count(arm.label(), depth, people, MEASURES.get(kind), sums[kind]));
    }
  }
}
