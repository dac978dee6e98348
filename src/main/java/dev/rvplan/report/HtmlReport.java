package dev.rvplan.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.mustachejava.DefaultMustacheFactory;
import dev.rvplan.common.Computed;
import dev.rvplan.common.Interval;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.design.Outcome;
import dev.rvplan.fit.Backtest;
import dev.rvplan.fit.CohortFit;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.SharedFit;
import dev.rvplan.forecast.CohortForecast;
import dev.rvplan.history.InputFile;
import dev.rvplan.history.Program;
import dev.rvplan.io.Resources;
import dev.rvplan.io.Storage;
import dev.rvplan.io.Table;
import dev.rvplan.model.Phenotype;
import dev.rvplan.study.Finding;
import dev.rvplan.study.Study;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** {@code report.html}: one file that needs no network. The template escapes all text. */
final class HtmlReport {
  private static final String FOLDER = "/dev/rvplan/report/";
  private static final String ECHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.common.min.js";

  /** Warnings that are housekeeping, and so are listed below the charts instead of above them. */
  private static final Set<String> NOTES =
      Set.of(
          "samples-not-in-sheet",
          "samples-repeated",
          "file-repeated",
          "variants-repeated",
          "samples-without-status");

  private final Map<String, Object> page = new HashMap<>();
  private final ObjectNode data = Json.object();
  private final ArrayNode chartData = data.putArray("charts");
  private final Map<String, Table> tables;

  private HtmlReport(Map<String, Table> tables) {
    this.tables = tables;
  }

  static String render(
      Study study,
      List<Answer> answers,
      Map<String, Table> tables,
      List<Warning> warnings,
      List<InputFile> inputs) {
    HtmlReport report = new HtmlReport(tables);
    report.addAnswer(study, answers, warnings);
    report.addCharts(study, answers.get(0).finding());
    if (study.axes().isEmpty()) {
      report.addDetails(answers.get(0));
    }
    report.page.putAll(
        Map.of(
            "version",
            Program.version(),
            "seed",
            String.valueOf(study.points().get(0).fit().seed()),
            "inputs",
            inputs.stream()
                .map(
                    file ->
                        Map.of(
                            "name",
                            Storage.nameOf(file.path()),
                            "bytes",
                            Words.count((double) file.bytes()),
                            "fingerprint",
                            file.fingerprint()))
                .toList(),
            "hasInputs",
            !inputs.isEmpty(),
            "settings",
            study.settings().entrySet().stream()
                .map(entry -> Map.of("key", entry.getKey(), "value", entry.getValue()))
                .toList(),
            "style",
            Resources.text(FOLDER + "report.css"),
            "script",
            Resources.text(FOLDER + "report.js"),
            "echarts",
            Resources.text(ECHARTS)));
    // Inside a script element only "<" can end it early or open a comment.
    report.page.put("data", Json.compact(report.data).replace("<", "\\u003c"));
    return new DefaultMustacheFactory()
        .compile(new StringReader(Resources.text(FOLDER + "report.mustache")), "report")
        .execute(new StringWriter(), report.page)
        .toString();
  }

  private void addAnswer(Study study, List<Answer> answers, List<Warning> warnings) {
    Summary summary = new Summary(study, answers);
    List<String> lead = summary.lead();
    Function<Boolean, List<Map<String, String>>> listed =
        notes ->
            warnings.stream()
                .filter(
                    warning ->
                        NOTES.contains(warning.code()) == notes
                            && !lead.contains(warning.message()))
                .map(warning -> Map.of("code", warning.code(), "message", warning.message()))
                .toList();
    page.putAll(
        Map.of(
            "name",
            study.name(),
            "doubt",
            lead.subList(0, lead.size() - 1),
            "answer",
            lead.get(lead.size() - 1),
            "details",
            summary.details(),
            "warnings",
            listed.apply(false),
            "notes",
            listed.apply(true)));
  }

  private void addCharts(Study study, Finding finding) {
    if (!study.charts().isEmpty()) {
      addCharts(
          "powerCharts",
          study.charts().stream().flatMap(spec -> Chart.of(spec, "", tables).stream()).toList());
      return;
    }
    UsualCharts usual = new UsualCharts(study, tables);
    addCharts("powerCharts", usual.power(finding));
    addCharts(
        "pilotCharts",
        Stream.concat(
                usual.spectra(finding.fit()).stream(), usual.discovery(finding.fit()).stream())
            .toList());
  }

  private void addCharts(String section, List<Chart> charts) {
    List<Map<String, Object>> figures = new ArrayList<>();
    for (Chart chart : charts) {
      figures.add(Map.of("index", chartData.size(), "title", chart.title(), "note", chart.note()));
      chartData.add(chart.data().put("title", chart.title()));
    }
    if (!figures.isEmpty()) {
      page.put(section, Map.of("figures", figures));
    }
  }

  private void addDetails(Answer answer) {
    Finding finding = answer.finding();
    Phenotype phenotype = finding.fit().phenotype();
    page.put("measured", phenotype.measured());
    Methods methods = new Methods(answer);
    page.put(
        "methods", Map.of("paragraph", methods.paragraph(), "references", methods.references()));
    for (String name :
        List.of(
            "power-by-budget",
            "assays",
            "alternatives",
            "ancestries",
            "regions",
            "masks",
            "frequencies",
            "stages")) {
      Table table = tables.get(name);
      if (table != null) {
        page.put(name, true);
        ObjectNode own = data.putObject(name);
        table.columns().forEach(own.putArray("columns")::add);
        // Each row becomes JSON only as it is written, since a tree of all would be most of the
        // heap.
        own.putPOJO(
            "rows",
            new Computed<>(
                table.rows().size(),
                row -> table.rows().get(row).stream().map(Json::cell).toList()));
      }
    }
    finding.outcome().map(Outcome::cost).ifPresent(cost -> data.put("cost", cost));
    page.put(
        "backtests",
        finding.fit().cohorts().stream()
            .map(CohortFit::backtest)
            .filter(Objects::nonNull)
            .map(HtmlReport::describe)
            .toList());
    page.put(
        "forecasts",
        finding.forecast().cohorts().stream().map(cohort -> describe(cohort, phenotype)).toList());
    SharedFit shared = finding.fit().requireArms().shared();
    page.put(
        "pinned",
        shared == null || shared.pinned().isEmpty()
            ? List.of()
            : List.of(
                "What the pilot cannot determine was held fixed: "
                    + String.join("; ", shared.pinned())
                    + "."));
  }

  private static String describe(Backtest test) {
    return "A test on your own pilot: fitted to "
        + Words.count((double) test.draws())
        + " of its chromosomes, the model forecast "
        + describe(test.forecast())
        + " new variants in the other "
        + Words.count((double) test.furtherDraws())
        + ", which hold "
        + Words.count(test.observed())
        + ". The error was "
        + Math.round(100 * Math.abs(test.error()))
        + "%.";
  }

  private static String describe(CohortForecast forecast, Phenotype phenotype) {
    Interval again = forecast.seenAgain();
    return (forecast.cohort().equals(Fit.POOLED)
            ? phenotype.measured() ? "The whole design" : "Both arms together"
            : "The design's " + TraitWords.cohort(forecast.cohort(), phenotype))
        + " should find "
        + describe(forecast.newVariants())
        + " new variants"
        + (again == null ? "" : ", and see " + describe(again) + " of the pilot's again")
        + ".";
  }

  static String describe(Interval interval) {
    return Words.count(interval.estimate())
        + " ("
        + Words.count(interval.low())
        + " to "
        + Words.count(interval.high())
        + ")";
  }
}
