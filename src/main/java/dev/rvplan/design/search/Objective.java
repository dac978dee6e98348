package dev.rvplan.design.search;

import dev.rvplan.design.question.DesignSpace;
import dev.rvplan.model.Design;
import dev.rvplan.numerics.Special;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.TestMethod;
import dev.rvplan.power.TestMethods;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What designs are compared by: a study's power, averaged over some scenarios. */
public final class Objective {
  /**
   * A search under uncertainty uses every fifth resample, which keeps their quantiles symmetric.
   */
  private static final int THINNING = 5;

  private final List<PowerModel> scenarios;
  private final boolean stepped;
  private final boolean brief;
  private final Map<Design, Double> ranks;
  private final Map<Design, Double> values = new HashMap<>();

  /**
   * Over several scenarios, the noise of brief simulations averages out or is lost in the spread.
   */
  Objective(AssociationTest test, List<PowerModel> scenarios) {
    this(
        scenarios,
        test.method().is(TestMethod.Trait.COLLAPSES),
        scenarios.size() > 1,
        new HashMap<>());
  }

  private Objective(
      List<PowerModel> scenarios, boolean stepped, boolean brief, Map<Design, Double> ranks) {
    this.scenarios = scenarios;
    this.stepped = stepped;
    this.brief = brief;
    this.ranks = ranks;
  }

  /** The same for curves, which may be less exact. */
  public Objective brief() {
    return new Objective(scenarios, stepped, true, ranks);
  }

  /** The same with its one scenario anchored, which changes no rank and no reported power. */
  Objective anchored(PowerModel scenario) {
    Objective anchored = new Objective(List.of(scenario), stepped, brief, ranks);
    anchored.values.putAll(values);
    return anchored;
  }

  public Objective under(PowerModel scenario) {
    return new Objective(List.of(scenario), stepped, brief, new HashMap<>());
  }

  public Objective withKind(String kind) {
    return new Objective(
        scenarios.stream().map(scenario -> scenario.withKind(kind)).toList(),
        TestMethods.named(kind).is(TestMethod.Trait.COLLAPSES),
        brief,
        new HashMap<>());
  }

  public Search search(DesignSpace space) {
    return new Search(space, this::rank, stepped);
  }

  /** A quick number that rises with {@link #value}, also where that rounds to 1. */
  double rank(Design design) {
    return ranks.computeIfAbsent(design, this::newRank);
  }

  private double newRank(Design design) {
    int kept = scenarios.size() / THINNING;
    List<PowerModel> few =
        scenarios.size() < 4 * THINNING
            ? scenarios
            : IntStream.range(0, kept)
                .mapToObj(i -> scenarios.get((2 * i + 1) * scenarios.size() / (2 * kept)))
                .toList();
    return probitOfMean(few.stream().mapToDouble(scenario -> scenario.rank(design)).toArray());
  }

  /** Calibrated power. */
  public double value(Design design) {
    return values.computeIfAbsent(design, key -> mean(design, true));
  }

  /** The rate at which the test really rejects. */
  public double power(Design design) {
    return mean(design, false);
  }

  private double mean(Design design, boolean held) {
    return scenarios.stream()
        .mapToDouble(scenario -> Special.normal(scenario.probit(design, brief, held)))
        .average()
        .orElseThrow();
  }

  /** The probit of a mean of probabilities, which still ranks them when all round to 0 or 1. */
  private static double probitOfMean(double[] probits) {
    if (probits.length == 1) {
      return probits[0];
    }
    int sign = Arrays.stream(probits).map(Special::normal).average().orElseThrow() < 0.5 ? 1 : -1;
    double[] logs =
        Arrays.stream(probits).map(probit -> Special.logNormal(sign * probit)).toArray();
    double top = Arrays.stream(logs).max().orElseThrow();
    return sign
        * Special.probitOfLog(
            top
                + Math.log(
                    Arrays.stream(logs).map(log -> Math.exp(log - top)).average().orElseThrow()));
  }
}
