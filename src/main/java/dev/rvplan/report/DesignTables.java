package dev.rvplan.report;

import dev.rvplan.design.Plan;
import dev.rvplan.design.sensitivity.Alternative;
import dev.rvplan.design.sensitivity.CurvePoint;
import dev.rvplan.design.sensitivity.SensitivityAnalysis;
import dev.rvplan.io.Table;
import dev.rvplan.model.Phenotype;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The rows of the tables of a design and of what lies around it. */
final class DesignTables {
  private DesignTables() {}

  static void design(Answer answer, Consumer<List<@Nullable Object>> row) {
    answer
        .finding()
        .outcome()
        .ifPresent(
            outcome ->
                row.accept(
                    Table.row(
                        outcome.design().cases(),
                        outcome.design().controls(),
                        outcome.design().depth(),
                        outcome.cost(),
                        outcome.power().estimate(),
                        outcome.power().low(),
                        outcome.power().high(),
                        outcome.assurance(),
                        outcome.statistic().t(),
                        outcome.statistic().df(),
                        outcome.falsePositiveRate(),
                        answer.genes().map(GeneFigures::powered).orElse(null))));
  }

  /** A curve's rows, each starting with what is read off its point under the study's phenotype. */
  static Tables.Rows curve(
      Function<SensitivityAnalysis, List<CurvePoint>> points,
      BiFunction<CurvePoint, Phenotype, Object> first) {
    return (answer, row) -> {
      for (CurvePoint point : around(answer, points)) {
        row.accept(
            Table.row(
                first.apply(point, answer.point().phenotype()),
                point.design().cases(),
                point.design().controls(),
                point.design().depth(),
                point.cost() > 0 ? point.cost() : null,
                point.power()));
      }
    };
  }

  static void alternatives(Answer answer, Consumer<List<@Nullable Object>> row) {
    for (Alternative each : around(answer, SensitivityAnalysis::alternatives)) {
      row.accept(
          Table.row(
              each.change(),
              each.design().cases(),
              each.design().controls(),
              each.design().depth(),
              each.power(),
              each.planPower(),
              each.planCost()));
    }
  }

  /** A part of what lies around an answer's design; empty if the study asks for none. */
  static <T> List<T> around(Answer answer, Function<SensitivityAnalysis, List<T>> part) {
    Plan plan = answer.finding().plan();
    return plan == null ? List.of() : part.apply(plan.sensitivity());
  }
}
