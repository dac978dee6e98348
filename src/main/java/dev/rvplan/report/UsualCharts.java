package dev.rvplan.report;

import dev.rvplan.design.Outcome;
import dev.rvplan.design.Plan;
import dev.rvplan.fit.Fit;
import dev.rvplan.io.Table;
import dev.rvplan.model.Design;
import dev.rvplan.study.ChartSpec;
import dev.rvplan.study.Finding;
import dev.rvplan.study.Study;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The charts of a study that does not list its own. */
final class UsualCharts {
  private final Study study;
  private final Map<String, Table> tables;

  UsualCharts(Study study, Map<String, Table> tables) {
    this.study = study;
    this.tables = tables;
  }

  private List<Chart> chart(
      String title,
      String note,
      String table,
      String x,
      String y,
      List<String> lines,
      Map<String, List<String>> where,
      String style,
      String log) {
    return Chart.of(
        new ChartSpec(title, table, x, y, lines, study.axes(), where, style, log), note, tables);
  }

  List<Chart> power(Finding finding) {
    List<Chart> byDepth =
        chart(
            "Power against depth",
            "Deeper reads find more of each person's variants, but leave money for fewer people."
                + " The diamond is the chosen design, and the shaded depths can come within one"
                + " point of it.",
            "power-by-depth",
            "depth",
            "power",
            List.of("budget"),
            Map.of(),
            "lines",
            "");
    List<Chart> bySize =
        chart(
            "Power against sample size",
            "Everyone who is sequenced, at fixed depths and whatever the cost.",
            "power-by-size",
            "people",
            "power",
            List.of("depth"),
            Map.of(),
            "lines",
            "");
    List<Chart> byBudget =
        chart(
            "Power against budget",
            "The best design for each budget.",
            "power-by-budget",
            "budget",
            "power",
            List.of(),
            Map.of(),
            "lines",
            "");
    Plan plan = finding.plan();
    if (study.axes().isEmpty() && plan != null && plan.outcome() != null) {
      Outcome outcome = plan.outcome();
      List<Design> near = plan.sensitivity().nearOptimal();
      for (Chart chart : byDepth) {
        chart.data().putArray("mark").add(outcome.design().depth()).add(outcome.power().estimate());
        near.stream().map(Design::depth).sorted().forEach(chart.data().putArray("shade")::add);
      }
      bySize.forEach(
          chart ->
              chart
                  .data()
                  .putArray("mark")
                  .add(outcome.design().cases() + outcome.design().controls())
                  .add(outcome.power().estimate()));
      byBudget.forEach(chart -> chart.data().put("followsSlider", true));
    }
    List<Chart> byAssay =
        chart(
            "Each assay against budget",
            "The best design of each assay for each budget, without imputation.",
            "assays-by-budget",
            "budget",
            "power",
            List.of("assay"),
            Map.of(),
            "lines",
            "");
    return Stream.of(byAssay, byDepth, bySize, byBudget).flatMap(List::stream).toList();
  }

  List<Chart> discovery(Fit fit) {
    List<Chart> charts =
        chart(
            fit.cohorts().isEmpty() ? "Variants found" : "New variants found",
            (fit.phenotype().measured() ? "In each group" : "In each arm")
                + (fit.cohorts().isEmpty() ? "" : ", leaving out what the pilot saw")
                + ", with 95% bands.",
            "discovery",
            "people",
            "variants",
            List.of("arm", "depth"),
            Map.of("copies", List.of("all"), "exclusive", List.of("false")),
            "bands",
            "");
    charts.forEach(
        chart ->
            chart
                .data()
                .put(
                    "x", fit.phenotype().measured() ? "People in the group" : "People in the arm"));
    return charts;
  }

  List<Chart> spectra(Fit fit) {
    boolean shared = fit.cohort(Fit.POOLED).isPresent();
    return Chart.of(
        new ChartSpec(
            "Observed and fitted spectrum",
            "fit",
            "copies",
            "variants",
            List.of("series"),
            Stream.concat(Stream.of("cohort"), study.axes().stream()).toList(),
            shared ? Map.of("cohort", List.of(Fit.POOLED)) : Map.of(),
            "lines",
            "both"),
        "How many variants the pilot has at each number of copies. Forecasts rest on the fitted"
            + " line; the single process is the paper's simpler fit.",
        tables);
  }
}
