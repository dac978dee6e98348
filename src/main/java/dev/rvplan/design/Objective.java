package dev.rvplan.design;

import dev.rvplan.model.Design;
import dev.rvplan.numerics.Special;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.Evaluation;
import dev.rvplan.power.Scenario;
import dev.rvplan.power.TestMethod;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** What a design is worth: a test's power over a set of regions, averaged over some scenarios. */
final class Objective {
  /**
   * A search under uncertainty uses every fifth resample, which keeps their quantiles symmetric.
   */
  private static final int THINNING = 5;

  private final AssociationTest test;
  private final GeneSet genes;
  private final List<Scenario> scenarios;
  private final boolean brief;
  private final Map<Design, Double> ranks;
  private final Map<Design, Double> values = new HashMap<>();

  /**
   * Over several scenarios, the noise of brief simulations averages out or is lost in the spread.
   */
  Objective(AssociationTest test, GeneSet genes, List<Scenario> scenarios) {
    this(test, genes, scenarios, scenarios.size() > 1, new HashMap<>());
  }

  private Objective(
      AssociationTest test,
      GeneSet genes,
      List<Scenario> scenarios,
      boolean brief,
      Map<Design, Double> ranks) {
    this.ranks = ranks;
    this.test = test;
    this.genes = genes;
    this.scenarios = scenarios;
    this.brief = brief;
  }

  /** The same for curves, where a test whose power is simulated takes fewer studies. */
  Objective brief() {
    return new Objective(test, genes, scenarios, true, ranks);
  }

  Objective under(Scenario scenario) {
    return new Objective(test, genes, List.of(scenario), brief, new HashMap<>());
  }

  Objective with(AssociationTest other) {
    return new Objective(other, genes, scenarios, brief, new HashMap<>());
  }

  Search search(DesignSpace space) {
    return new Search(space, this::rank, test.method().is(TestMethod.Trait.COLLAPSES));
  }

  private Evaluation evaluate(Scenario scenario, Design design) {
    Evaluation evaluation = new Evaluation(test, scenario, design);
    return brief ? evaluation.brief() : evaluation;
  }

  /**
   * The standard error of a simulated power. Regions share their random numbers, so theirs add up.
   */
  double standardError(Design design) {
    Evaluation evaluation = evaluate(scenarios.get(0), design);
    DoubleFunction<Double> moved =
        errors ->
            Special.normal(
                genes.combine(
                    share -> {
                      double probit = evaluation.probit(share);
                      return probit + errors * evaluation.probitError(probit);
                    }));
    return (moved.apply(1) - moved.apply(-1)) / 2;
  }

  /** A quick number that rises with {@link #value}, also where that rounds to 1. */
  double rank(Design design) {
    return ranks.computeIfAbsent(design, this::newRank);
  }

  private double newRank(Design design) {
    int kept = scenarios.size() / THINNING;
    List<Scenario> few =
        scenarios.size() < 4 * THINNING
            ? scenarios
            : IntStream.range(0, kept)
                .mapToObj(i -> scenarios.get((2 * i + 1) * scenarios.size() / (2 * kept)))
                .toList();
    return mean(few, scenario -> genes.combine(new Evaluation(test, scenario, design)::rank));
  }

  /** Calibrated power. */
  double value(Design design) {
    return values.computeIfAbsent(
        design,
        key ->
            Special.normal(
                mean(
                    scenarios, scenario -> genes.combine(evaluate(scenario, design)::calibrated))));
  }

  /** The probit of the rate at which the test really rejects, in each scenario. */
  double[] probits(Design design) {
    return scenarios.stream()
        .mapToDouble(scenario -> genes.combine(evaluate(scenario, design)::probit))
        .toArray();
  }

  /** That rate, averaged over the scenarios. */
  double power(Design design) {
    return Arrays.stream(probits(design)).map(Special::normal).average().orElseThrow();
  }

  private static double mean(List<Scenario> scenarios, ToDoubleFunction<Scenario> probit) {
    double[] probits = scenarios.stream().mapToDouble(probit).toArray();
    return probits.length == 1
        ? probits[0]
        : GeneSet.probitOfMean(probits, scenarios.stream().mapToInt(scenario -> 1).toArray());
  }
}
