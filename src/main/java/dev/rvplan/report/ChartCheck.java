package dev.rvplan.report;

import dev.rvplan.common.Words;
import dev.rvplan.study.ChartSpec;
import dev.rvplan.study.Study;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** Refuses, before any work is done, charts that the result's tables cannot serve. */
public final class ChartCheck {
  private ChartCheck() {}

  public static Study check(Study study) {
    for (ChartSpec chart : study.charts()) {
      if (!Tables.names().contains(chart.table())) {
        throw study.error(
            "charts",
            "charts names the table "
                + Words.quote(chart.table())
                + "; choose from "
                + String.join(", ", Tables.names()));
      }
      List<String> known =
          study.points().isEmpty() ? List.of() : Tables.columns(study, chart.table());
      Stream.of(
              List.of(chart.x(), chart.y()),
              chart.lines(),
              chart.panels(),
              chart.where().keySet(),
              chart.style().equals("bands") ? List.of("low", "high") : List.<String>of())
          .flatMap(Collection::stream)
          .filter(column -> !known.isEmpty() && !known.contains(column))
          .findFirst()
          .ifPresent(
              column -> {
                throw study.error(
                    "charts",
                    "charts needs the column "
                        + Words.quote(column)
                        + ", but "
                        + chart.table()
                        + " has only "
                        + String.join(", ", known));
              });
    }
    return study;
  }
}
