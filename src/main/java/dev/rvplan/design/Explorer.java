package dev.rvplan.design;

import dev.rvplan.common.Words;
import dev.rvplan.fit.Fit;
import dev.rvplan.model.Design;
import dev.rvplan.model.Effect;
import dev.rvplan.numerics.IntegerBisection;
import dev.rvplan.numerics.Special;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Traces power around a recommended design, and asks what would change it. */
final class Explorer {
  private static final double[] BUDGET_FACTORS = {0.25, 0.35, 0.5, 0.7, 0.85, 1, 1.2, 1.5, 2, 3, 4};
  private static final double[] SIZE_FACTORS = {0.1, 0.2, 0.35, 0.5, 0.75, 1, 1.4, 2, 3, 4};
  private static final int EVERY_DEPTH_UP_TO = 45;
  private static final int CURVE_DEPTHS = 16;
  private static final double NEAR = 0.01;

  private final Question question;
  private final DesignSpace space;
  private final PowerModel estimate;
  private final List<PowerModel> copies;
  private final Fit fit;
  private final Objective reported;
  private final Objective objective;
  private @Nullable Design chosen;
  private final Search search;
  private final Map<Double, List<Design>> profiles = new HashMap<>();

  Explorer(
      Question question,
      PowerModel estimate,
      List<PowerModel> copies,
      Fit fit,
      Objective objective,
      Search search) {
    this.question = question;
    this.estimate = estimate;
    this.copies = copies;
    this.fit = fit;
    reported = objective;
    this.objective = objective.brief();
    this.search = search;
    space = question.space();
  }

  /**
   * The search ranks by an approximation where counts are small, so its rivals get a second look.
   */
  Design polish(Design found, double budget) {
    Design best = found;
    for (Design rival : profile(budget, true)) {
      best =
          search.rank(rival) > search.rank(found) - 0.5
                  && objective.value(rival) > objective.value(best) + 1e-3
                  && reported.value(rival) > reported.value(best)
              ? rival
              : best;
    }
    return best;
  }

  /**
   * The curves and alternatives.
   *
   * @param meaningful false if there is no effect to optimise for, and only equal arms are traced
   */
  SensitivityAnalysis around(Design design, double budget, boolean meaningful) {
    chosen = design;
    List<CurvePoint> bySize = bySize(design);
    if (!question.priced()) {
      return new SensitivityAnalysis(
          List.of(),
          bySize,
          List.of(),
          List.of(),
          null,
          List.of(),
          meaningful ? detectable(design, 0) : null);
    }
    boolean searched = !(question.goal() instanceof Goal.Given);
    List<CurvePoint> byDepth = new ArrayList<>();
    for (double each :
        question.curves().budgets().isEmpty()
            ? List.of(budget / 2, budget, 2 * budget)
            : question.curves().budgets()) {
      Stream<Design> own = each == budget && searched ? Stream.of(design) : Stream.empty();
      Stream.concat(
              own,
              profile(each, meaningful).stream()
                  .filter(other -> each != budget || !searched || other.depth() != design.depth()))
          .sorted(Comparator.comparingDouble(Design::depth))
          .forEach(point -> byDepth.add(point(each, point)));
    }
    if (!meaningful) {
      return new SensitivityAnalysis(byDepth, bySize, List.of(), List.of(), null, List.of(), null);
    }
    List<CurvePoint> byBudget = new ArrayList<>();
    for (double factor : BUDGET_FACTORS) {
      Design best = factor == 1 && searched ? design : search.best(factor * budget, false);
      if (best != null) {
        byBudget.add(point(factor * budget, best));
      }
    }
    return new SensitivityAnalysis(
        byDepth,
        bySize,
        byBudget,
        searched ? nearOptimal(design, budget) : List.of(),
        slope(byBudget, budget),
        searched ? alternatives(design, budget) : List.of(),
        detectable(design, searched ? budget : 0));
  }

  private CurvePoint point(double series, Design design) {
    return new CurvePoint(
        series,
        design,
        question.priced() ? space.cost(design) : 0,
        (design.equals(chosen) ? reported : objective).power(design));
  }

  private List<Design> profile(double budget, boolean optimised) {
    int deepest = search.deepest(budget);
    return profiles.computeIfAbsent(
        budget,
        key ->
            Arrays.stream(
                    space
                        .depths()
                        .spread(
                            deepest < EVERY_DEPTH_UP_TO && !fit.hasRegions()
                                ? EVERY_DEPTH_UP_TO
                                : CURVE_DEPTHS,
                            deepest))
                .mapToObj(
                    index ->
                        Optional.ofNullable(
                            optimised
                                ? search.at(index, budget, false)
                                : search.allocation(space.depths().at(index), budget).even()))
                .flatMap(Optional::stream)
                .toList());
  }

  /**
   * In the design's own ratio of controls to cases, or with equal arms at sizes that were asked
   * for.
   */
  private List<CurvePoint> bySize(Design design) {
    List<Double> depths = question.curves().depths();
    if (depths.isEmpty()) {
      depths =
          DoubleStream.of(0.75, 1, 1.5)
              .map(
                  factor ->
                      factor == 1
                          ? design.depth()
                          : space
                              .depths()
                              .at(
                                  Math.max(
                                      0,
                                      space
                                          .depths()
                                          .indexAtMost(Math.rint(factor * design.depth())))))
              .distinct()
              .sorted()
              .boxed()
              .toList();
      depths =
          space.depths().listed().size() > 1 && space.depths().size() <= 6
              ? space.depths().listed()
              : depths;
    }

    List<CurvePoint> points = new ArrayList<>();
    for (double depth : depths) {
      Stream<Design> designs =
          question.curves().people().isEmpty()
              ? Arrays.stream(SIZE_FACTORS)
                  .mapToObj(
                      factor ->
                          design.resized(
                              factor * design.cases(), factor * design.controls(), depth))
              : question.curves().people().stream()
                  .map(people -> design.resized(people, people, depth));
      designs.distinct().forEach(each -> points.add(point(depth, each)));
    }
    return points;
  }

  private static @Nullable Double slope(List<CurvePoint> byBudget, double budget) {
    for (int i = 0; i + 1 < byBudget.size(); i++) {
      if (byBudget.get(i).series() == budget) {
        CurvePoint before = byBudget.get(Math.max(0, i - 1));
        CurvePoint after = byBudget.get(i + 1);
        return (after.power() - before.power()) / (after.series() - before.series());
      }
    }
    return null;
  }

  /**
   * The shallowest and deepest designs within a point of the best, and its most lopsided splits.
   */
  private List<Design> nearOptimal(Design design, double budget) {
    double floor = objective.value(design) - NEAR;
    Predicate<@Nullable Design> near = other -> other != null && objective.value(other) >= floor;
    List<Design> edges = new ArrayList<>(List.of(design));
    int own = space.depths().indexAtMost(design.depth());
    edge(index -> search.at(index, budget, false), near, own, -1, edges);
    edge(index -> search.at(index, budget, false), near, own, search.deepest(budget) + 1, edges);
    if (!space.limits().hasRatio()) {
      Allocation allocation = search.allocation(design.depth(), budget);
      IntFunction<@Nullable Design> split =
          cases -> {
            int most = allocation.controlsAfter(cases);
            int controls =
                most - (cases + space.limits().newControls(most)) % space.limits().batch();
            return space.limits().allows(cases, controls)
                ? new Design(cases, controls, design.depth())
                : null;
          };
      edge(split, near, design.cases(), 1, edges);
      edge(split, near, design.cases(), allocation.mostCases() + 1, edges);
    }
    return edges;
  }

  private static void edge(
      IntFunction<@Nullable Design> designs,
      Predicate<@Nullable Design> near,
      int inside,
      int outside,
      List<Design> edges) {
    Map<Integer, Design> passed = new HashMap<>();
    int last =
        IntegerBisection.nearlyLast(
            index -> {
              Design design = designs.apply(index);
              if (design != null && near.test(design)) {
                passed.put(index, design);
              }
              return passed.containsKey(index);
            },
            inside,
            outside,
            0.02);
    Optional.ofNullable(passed.get(last)).ifPresent(edges::add);
  }

  private List<Alternative> alternatives(Design design, double budget) {
    List<Alternative> found = new ArrayList<>();
    Effect effect = question.effect();

    for (int side = -1; side <= 1; side += 2) {
      if (effect != null) {
        double ratio = Math.pow(effect.oddsRatio(), 1 + 0.25 * side);
        alternative(
            effect.phenotype().sizeName() + " " + Words.rough(effect.phenotype().size(ratio)),
            withEffect(effect.withOddsRatio(ratio)),
            space,
            design,
            budget,
            found);
      } else if (fit.requireArms().shared() != null
          && fit.requireArms().effectFitted()
          && copies.size() >= 10) {
        PowerModel shifted = copies.get((int) (Special.normal(side) * copies.size()));
        alternative(
            "excess one standard error " + (side < 0 ? "lower" : "higher"),
            objective.under(shifted),
            space,
            design,
            budget,
            found);
      }
    }
    Cost cost = space.cost();
    for (double factor : new double[] {0.5, 2}) {
      String change = factor < 1 ? " halved" : " doubled";
      if (cost.perCase() + cost.perControl() > 0) {
        alternative(
            (question.screening() == null
                    ? "price per sample"
                    : "prices per sample and of screening")
                + change,
            objective,
            space.with(cost.scaled(factor, 1)),
            design,
            budget,
            found);
      }
      if (cost.perCaseDepth() + cost.perControlDepth() > 0) {
        alternative(
            "price per depth" + change,
            objective,
            space.with(cost.scaled(1, factor)),
            design,
            budget,
            found);
      }
    }
    return found;
  }

  private void alternative(
      String change,
      Objective worth,
      DesignSpace designs,
      Design plan,
      double budget,
      List<Alternative> into) {
    Design best = worth.search(designs).best(budget, false);
    if (best != null) {
      best = designs.affords(plan, budget) && worth.value(plan) >= worth.value(best) ? plan : best;
      into.add(
          new Alternative(change, best, worth.power(best), worth.power(plan), designs.cost(plan)));
    }
  }

  private Objective withEffect(Effect effect) {
    return objective.under(estimate.with(effect));
  }

  /** Solves for the odds ratio, finds the best design for that effect, and solves again. */
  private @Nullable CurvePoint detectable(Design design, double budget) {
    Effect effect = question.effect();
    Double ratio = effect == null ? null : oddsRatio(effect, design);
    if (effect == null || ratio == null) {
      return null;
    }
    Design better =
        budget > 0
            ? withEffect(effect.withOddsRatio(ratio)).search(space).best(budget, false)
            : null;
    Double smaller = better == null ? null : oddsRatio(effect, better);
    return better != null
            && smaller != null
            && Math.abs(Math.log(smaller)) < Math.abs(Math.log(ratio))
        ? new CurvePoint(smaller, better, space.cost(better), question.detectablePower())
        : new CurvePoint(ratio, design, space.cost(design), question.detectablePower());
  }

  private @Nullable Double oddsRatio(Effect effect, Design design) {
    return OddsRatios.smallest(
        effect,
        ratio -> withEffect(effect.withOddsRatio(ratio)).value(design),
        question.detectablePower());
  }
}
