package dev.rvplan.report;

import static java.util.Objects.requireNonNull;

import dev.rvplan.common.Interval;
import dev.rvplan.common.Words;
import dev.rvplan.design.CurvePoint;
import dev.rvplan.design.Plan;
import dev.rvplan.design.Progress;
import dev.rvplan.design.Question;
import dev.rvplan.design.SensitivityAnalysis;
import dev.rvplan.fit.Backtest;
import dev.rvplan.fit.ClassCount;
import dev.rvplan.fit.CohortFit;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.StageScore;
import dev.rvplan.forecast.GrowthPoint;
import dev.rvplan.formats.SpectrumFile;
import dev.rvplan.io.Table;
import dev.rvplan.model.Phenotype;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.study.ChartSpec;
import dev.rvplan.study.Finding;
import dev.rvplan.study.Study;
import dev.rvplan.study.SweepPoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The result's tables. In a sweep each starts with one column for every axis. */
public final class Tables {
  /** Hands over the rows that one finding adds to a table. */
  private interface Rows {
    void add(Finding finding, Consumer<List<@Nullable Object>> row);
  }

  /** A table's columns in a study of a disease, and the rows that one answer adds to it. */
  private record Layout(
      List<String> columns, BiConsumer<Answer, Consumer<List<@Nullable Object>>> rows) {}

  private static final Map<String, Layout> LAYOUTS = new LinkedHashMap<>();

  static {
    define(
        "design",
        "cases controls depth cost power low high assurance statistic df false_positive_rate",
        Tables::design);
    define(
        "power-by-depth",
        "budget cases controls depth cost power",
        curve(SensitivityAnalysis::byDepth, point -> point.series()));
    define(
        "power-by-size",
        "people cases controls depth cost power",
        curve(
            SensitivityAnalysis::bySize,
            point -> point.design().cases() + point.design().controls()));
    define(
        "power-by-budget",
        "budget cases controls depth cost power",
        curve(SensitivityAnalysis::byBudget, point -> point.series()));
    define(
        "alternatives",
        "change cases controls depth power plan_power plan_cost",
        Tables::alternatives);
    define("fit", "cohort least_copies most_copies copies series variants", Tables::fit);
    define(
        "discovery",
        "arm people depth copies exclusive variants low high per_person",
        (finding, row) -> growth(finding, false, row));
    define(
        "excess",
        "people depth copies ratio low high",
        (finding, row) -> growth(finding, true, row));
    define(
        "draw",
        "arm person variant copies",
        (finding, row) ->
            Optional.ofNullable(finding.forecast().draw())
                .ifPresent(
                    draw ->
                        draw.genotypes()
                            .forEach(
                                each ->
                                    row.accept(
                                        cells(
                                            each.arm(),
                                            each.person(),
                                            each.variant(),
                                            each.copies())))));
    define(
        "draw-growth",
        "arm depth people measure variants",
        (finding, row) ->
            Optional.ofNullable(finding.forecast().draw())
                .ifPresent(
                    draw ->
                        draw.counts()
                            .forEach(
                                each ->
                                    row.accept(
                                        cells(
                                            each.arm(),
                                            depth(each.depth()),
                                            each.people(),
                                            each.measure(),
                                            each.variants())))));
    defineOnAnswers("assays", AssayReport.RANKING, AssayReport::ranking);
    defineOnAnswers("assays-by-budget", AssayReport.BY_BUDGET, AssayReport::byBudget);
    define("ancestries", AncestryReport.PEOPLE, AncestryReport::people);
    define("frequencies", AncestryReport.FREQUENCIES, AncestryReport::frequencies);
    define("regions", GeneTables.REGIONS, GeneTables::regions);
    define("masks", GeneTables.MASKS, GeneTables::masks);
    define(
        "stages",
        "stage cases controls depth z new_variants forecast low high seen_again",
        Tables::stages);
  }

  private Tables() {}

  private static void define(String name, String columns, Rows rows) {
    defineOnAnswers(name, columns, (answer, row) -> rows.add(answer.finding(), row));
  }

  private static void defineOnAnswers(
      String name, String columns, BiConsumer<Answer, Consumer<List<@Nullable Object>>> rows) {
    LAYOUTS.put(name, new Layout(List.of(columns.split(" ", -1)), rows));
  }

  /** The tables that have any rows, by name. */
  static Map<String, Table> of(Study study, List<Answer> answers) {
    Map<String, Table> tables = new LinkedHashMap<>();
    LAYOUTS.forEach(
        (name, layout) -> {
          Table table = new Table(columns(study, name));
          List<String> names = TraitWords.columns(name, layout.columns(), phenotype(study));
          for (Answer answer : answers) {
            layout
                .rows()
                .accept(
                    answer,
                    row -> {
                      List<@Nullable Object> labelled = new ArrayList<>();
                      answer
                          .point()
                          .labels()
                          .forEach(
                              label ->
                                  labelled.add(
                                      label.matches("-?\\d+(\\.\\d+)?([eE][-+]?\\d{1,2})?")
                                          ? Double.valueOf(label)
                                          : label));
                      for (int column = 0; column < names.size(); column++) {
                        if (!names.get(column).equals(TraitWords.OMITTED)) {
                          labelled.add(row.get(column));
                        }
                      }
                      table.addRow(labelled);
                    });
          }
          tables.put(name, table);
        });
    tables.put(
        "spectrum",
        SpectrumFile.toTable(
            answers.get(0).finding().fit().cohorts().stream()
                .filter(cohort -> !cohort.cohort().equals(Fit.POOLED))
                .map(CohortFit::observed)
                .toList()));
    tables.values().removeIf(table -> table.rows().isEmpty());
    return tables;
  }

  private static Phenotype phenotype(Study study) {
    return study.points().stream().map(SweepPoint::phenotype).findFirst().orElse(Phenotype.DISEASE);
  }

  private static List<String> columns(Study study, String table) {
    return Stream.concat(
            study.axes().stream(),
            TraitWords.columns(
                    table, requireNonNull(LAYOUTS.get(table)).columns(), phenotype(study))
                .stream()
                .filter(column -> !column.equals(TraitWords.OMITTED)))
        .toList();
  }

  /** A table that the study does not write puts no limit on the names of its axes. */
  private static boolean mayBeWritten(String table, Study study) {
    return switch (table) {
      case "masks" -> study.hasRegions();
      case "assays", "assays-by-budget" -> !study.assays().isEmpty();
      case "ancestries", "frequencies" -> study.settings().containsKey("pilot.ancestry");
      default -> true;
    };
  }

  /** Refuses, before any work is done, charts and sweep axes that the tables cannot serve. */
  public static Study check(Study study) {
    for (String axis : study.axes()) {
      if (LAYOUTS.keySet().stream()
          .filter(table -> mayBeWritten(table, study))
          .map(table -> columns(study, table))
          .anyMatch(columns -> columns.lastIndexOf(axis) >= study.axes().size())) {
        throw study.error(
            "sweep", "sweep." + axis + " has the name of a column in the result tables; rename it");
      }
    }
    for (ChartSpec chart : study.charts()) {
      if (!LAYOUTS.containsKey(chart.table())) {
        throw study.error(
            "charts",
            "charts names the table "
                + Words.quote(chart.table())
                + "; choose from "
                + String.join(", ", LAYOUTS.keySet()));
      }
      List<String> known = study.points().isEmpty() ? List.of() : columns(study, chart.table());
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

  private static List<@Nullable Object> cells(@Nullable Object... cells) {
    return Arrays.asList(cells);
  }

  private static Object depth(double depth) {
    return depth == 0 ? "complete" : depth;
  }

  private static void design(Finding finding, Consumer<List<@Nullable Object>> row) {
    finding
        .outcome()
        .ifPresent(
            outcome ->
                row.accept(
                    cells(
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
                        outcome.falsePositiveRate())));
  }

  private static Rows curve(
      Function<SensitivityAnalysis, List<CurvePoint>> points, Function<CurvePoint, Object> first) {
    return (finding, row) ->
        Optional.ofNullable(finding.plan())
            .ifPresent(
                plan ->
                    points
                        .apply(plan.sensitivity())
                        .forEach(
                            point ->
                                row.accept(
                                    cells(
                                        first.apply(point),
                                        point.design().cases(),
                                        point.design().controls(),
                                        point.design().depth(),
                                        point.cost() > 0 ? point.cost() : null,
                                        point.power()))));
  }

  private static void alternatives(Finding finding, Consumer<List<@Nullable Object>> row) {
    Optional.ofNullable(finding.plan())
        .ifPresent(
            plan ->
                plan.sensitivity()
                    .alternatives()
                    .forEach(
                        each ->
                            row.accept(
                                cells(
                                    each.change(),
                                    each.design().cases(),
                                    each.design().controls(),
                                    each.design().depth(),
                                    each.power(),
                                    each.planPower(),
                                    each.planCost()))));
  }

  /** Variants for each number of copies, so that wide classes compare with narrow ones. */
  private static void fit(Finding finding, Consumer<List<@Nullable Object>> row) {
    for (CohortFit cohort : finding.fit().cohorts()) {
      BiConsumer<String, ToDoubleFunction<ClassCount>> series =
          (name, count) ->
              cohort
                  .classes()
                  .forEach(
                      each ->
                          row.accept(
                              cells(
                                  TraitWords.name(cohort, finding.fit().phenotype()),
                                  each.leastCopies(),
                                  each.mostCopies(),
                                  Math.sqrt((double) each.leastCopies() * each.mostCopies()),
                                  name,
                                  count.applyAsDouble(each)
                                      / (each.mostCopies() - each.leastCopies() + 1))));
      series.accept("observed", ClassCount::observed);
      series.accept("fitted", ClassCount::fitted);
      series.accept("single process", ClassCount::paper);
    }
  }

  private static void growth(
      Finding finding, boolean ratios, Consumer<List<@Nullable Object>> row) {
    for (GrowthPoint point : finding.forecast().growth()) {
      Object copies = point.copies() == 0 ? "all" : point.copies();
      Interval value = point.value();
      if (ratios == point.arm().equals(GrowthPoint.RATIO)) {
        row.accept(
            ratios
                ? cells(
                    point.people(),
                    depth(point.depth()),
                    copies,
                    value.estimate(),
                    value.low(),
                    value.high())
                : cells(
                    TraitWords.cohort(point.arm(), finding.fit().phenotype()),
                    point.people(),
                    depth(point.depth()),
                    copies,
                    point.exclusive(),
                    value.estimate(),
                    value.low(),
                    value.high(),
                    value.estimate() / point.people()));
      }
    }
  }

  private static void stages(Finding finding, Consumer<List<@Nullable Object>> row) {
    Plan plan = finding.plan();
    AssociationTest used =
        plan != null ? plan.test() : AssociationTest.burden(1, Question.DEFAULT_LEVEL);
    for (StageScore stage : finding.fit().stages()) {
      Backtest test = stage.forecast();
      row.accept(
          cells(
              stage.name(),
              stage.cases(),
              stage.controls(),
              depth(stage.depth()),
              Progress.z(stage, used),
              test == null ? null : test.observed(),
              test == null ? null : test.forecast().estimate(),
              test == null ? null : test.forecast().low(),
              test == null ? null : test.forecast().high(),
              stage.seenAgain()));
    }
  }
}
