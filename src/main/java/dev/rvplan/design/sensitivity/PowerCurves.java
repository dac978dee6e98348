package dev.rvplan.design.sensitivity;

import dev.rvplan.design.question.DesignSpace;
import dev.rvplan.design.question.Question;
import dev.rvplan.design.search.Objective;
import dev.rvplan.design.search.Search;
import dev.rvplan.model.Design;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Traces power against depth, sample size and budget. */
public final class PowerCurves {
  private static final double[] BUDGET_FACTORS = {0.25, 0.35, 0.5, 0.7, 0.85, 1, 1.2, 1.5, 2, 3, 4};
  private static final double[] SIZE_FACTORS = {0.1, 0.2, 0.35, 0.5, 0.75, 1, 1.4, 2, 3, 4};
  private static final int EVERY_DEPTH_UP_TO = 45;
  private static final int CURVE_DEPTHS = 16;

  private final Question question;
  private final DesignSpace space;
  private final boolean ofGenes;
  private final Objective reported;
  private final Objective objective;
  private final Search search;
  private final Map<Double, List<Design>> profiles = new HashMap<>();

  public PowerCurves(Question question, boolean ofGenes, Objective objective, Search search) {
    this.question = question;
    this.ofGenes = ofGenes;
    reported = objective;
    this.objective = objective.brief();
    this.search = search;
    space = question.space();
  }

  /**
   * The search ranks by an approximation where counts are small, so its rivals get a second look.
   */
  public Design polish(Design found, double budget) {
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
   * The best design at each depth, for a few budgets.
   *
   * @param optimised false if there is no effect to optimise for, and only equal arms are traced
   */
  List<CurvePoint> byDepth(Design design, double budget, boolean optimised) {
    List<CurvePoint> points = new ArrayList<>();
    for (double each :
        question.curves().budgets().isEmpty()
            ? List.of(budget / 2, budget, 2 * budget)
            : question.curves().budgets()) {
      boolean own = each == budget && question.searched();
      Stream.concat(
              own ? Stream.of(design) : Stream.empty(),
              profile(each, optimised).stream()
                  .filter(other -> !own || other.depth() != design.depth()))
          .sorted(Comparator.comparingDouble(Design::depth))
          .forEach(other -> points.add(point(each, other, design)));
    }
    return points;
  }

  /** The best design for each of a range of budgets. */
  List<CurvePoint> byBudget(Design design, double budget) {
    List<CurvePoint> points = new ArrayList<>();
    for (double factor : BUDGET_FACTORS) {
      Design best =
          factor == 1 && question.searched() ? design : search.best(factor * budget, false);
      if (best != null) {
        points.add(point(factor * budget, best, design));
      }
    }
    return points;
  }

  /**
   * In the design's own ratio of controls to cases, or with equal arms at sizes that were asked
   * for.
   */
  List<CurvePoint> bySize(Design design) {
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
      designs.distinct().forEach(each -> points.add(point(depth, each, design)));
    }
    return points;
  }

  /** The power that one more unit of budget buys, if the curve passes through that budget. */
  static @Nullable Double slope(List<CurvePoint> byBudget, double budget) {
    for (int i = 0; i + 1 < byBudget.size(); i++) {
      if (byBudget.get(i).series() == budget) {
        CurvePoint before = byBudget.get(Math.max(0, i - 1));
        CurvePoint after = byBudget.get(i + 1);
        return (after.power() - before.power()) / (after.series() - before.series());
      }
    }
    return null;
  }

  private CurvePoint point(double series, Design design, Design chosen) {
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
                            deepest < EVERY_DEPTH_UP_TO && !ofGenes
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
}
