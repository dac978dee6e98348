package dev.rvplan.report;

import dev.rvplan.common.Interval;
import dev.rvplan.common.Words;
import dev.rvplan.fit.CohortFit;
import dev.rvplan.forecast.CohortForecast;
import dev.rvplan.forecast.Forecast;
import dev.rvplan.io.Table;
import dev.rvplan.model.Arm;
import dev.rvplan.model.BetaProcess;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The table that {@code predict} prints. */
public final class ForecastTable {
  private ForecastTable() {}

  /** New variants, the paper's ξ, and then each k-ton; with both arms, the excess ratios too. */
  public static Table of(Forecast forecast) {
    List<String> columns =
        new ArrayList<>(
            List.of(
                "cohort",
                "further_draws",
                "new_variants",
                "low",
                "high",
                "seen_again",
                "mass",
                "concentration",
                "discount"));
    int copies = forecast.cohorts().get(0).newKtons().size();
    IntFunction<String> kton = k -> k == 1 ? "singletons" : k == 2 ? "doubletons" : k + "tons";
    Consumer<String> addInterval =
        name -> columns.addAll(List.of(name, name + "_low", name + "_high"));
    IntStream.rangeClosed(1, copies).forEach(k -> addInterval.accept("new_" + kton.apply(k)));
    IntStream.range(0, forecast.excessRatios().size())
        .forEach(k -> addInterval.accept(k == 0 ? "excess_ratio" : "excess_" + kton.apply(k)));
    columns.add("prior");
    if (!forecast.ancestries().isEmpty()) {
      addInterval.accept("new_to_pilot");
    }
    Table table = new Table(columns);
    for (CohortForecast cohort : forecast.cohorts()) {
      CohortFit fit = forecast.fit().cohort(cohort.cohort()).orElseThrow();
      BetaProcess process = fit.singleProcess();
      Interval again = cohort.seenAgain();
      List<Double> numbers = new ArrayList<>(ends(cohort.newVariants()));
      numbers.addAll(
          List.of(
              again == null ? Double.NaN : again.estimate(),
              process.mass(),
              process.concentration(),
              process.discount()));
      cohort.newKtons().forEach(interval -> numbers.addAll(ends(interval)));
      // Ratios are to the controls, so the controls' own are 1.
      forecast
          .excessRatios()
          .forEach(
              ratio ->
                  numbers.addAll(
                      ends(
                          cohort.cohort().equals(Arm.CASES.label())
                              ? ratio
                              : Interval.certain(
                                  cohort.cohort().equals(Arm.CONTROLS.label()) ? 1 : Double.NaN))));
      if (!forecast.ancestries().isEmpty()) {
        numbers.addAll(
            ends(forecast.ancestries().getOrDefault(cohort.cohort(), cohort.newVariants())));
      }
      List<@Nullable Object> row = new ArrayList<>(List.of(cohort.cohort(), cohort.furtherDraws()));
      numbers.forEach(number -> row.add(Double.valueOf(Words.significant(number, 8))));
      row.add(columns.indexOf("prior"), fit.prior());
      table.addRow(row);
    }
    return table;
  }

  private static List<Double> ends(Interval interval) {
    return List.of(interval.estimate(), interval.low(), interval.high());
  }
}
