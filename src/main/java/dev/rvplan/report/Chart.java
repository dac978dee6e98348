package dev.rvplan.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rvplan.common.Words;
import dev.rvplan.io.Table;
import dev.rvplan.study.ChartSpec;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A chart's data, ready for the page's script to draw.
 *
 * @param note what the chart shows, in a sentence or two
 */
record Chart(String title, String note, ObjectNode data) {
  private static final int MOST_PANELS = 24;

  private static final Map<String, String> AXES =
      Map.ofEntries(
          Map.entry("depth", "Mean depth (x)"),
          Map.entry("power", "Power"),
          Map.entry("budget", "Budget"),
          Map.entry("copies", "Allele count"),
          Map.entry("variants", "Variants"),
          Map.entry("per_person", "Variants per person"),
          Map.entry("ratio", "Cases over controls"),
          Map.entry("people", "People"),
          Map.entry("person", "Person"),
          Map.entry("trios", "Trios"),
          Map.entry("new_genes", "New genes"),
          Map.entry("genes", "Genes"),
          Map.entry("variant", "Variant"),
          Map.entry("carrier_frequency", "Carrier frequency"),
          Map.entry("regions_powered", "Genes"));

  /** Puts the diamond of the chosen design on it. */
  Chart marked(double x, double y) {
    data.putArray("mark").add(x).add(y);
    return this;
  }

  Chart with(String key, String value) {
    data.put(key, value);
    return this;
  }

  /** One chart for each panel of a specification; none if its table has no rows to show. */
  static List<Chart> of(ChartSpec spec, String note, Map<String, Table> tables) {
    Table table = tables.get(spec.table());
    if (table == null) {
      return List.of();
    }
    BiFunction<List<@Nullable Object>, String, @Nullable Object> cell =
        (row, column) -> row.get(table.columns().indexOf(column));
    Map<String, Map<List<String>, ArrayNode>> panels = new LinkedHashMap<>();
    table.forEachRow(
        row -> {
          if (spec.where().entrySet().stream()
                  .allMatch(
                      rule -> rule.getValue().contains(Table.plain(cell.apply(row, rule.getKey()))))
              && cell.apply(row, spec.x()) instanceof Number
              && cell.apply(row, spec.y()) instanceof Number) {
            Function<List<String>, List<String>> labels =
                columns ->
                    columns.stream().map(column -> label(column, cell.apply(row, column))).toList();
            ArrayNode point =
                panels
                    .computeIfAbsent(
                        String.join(", ", labels.apply(spec.panels())),
                        key -> new LinkedHashMap<>())
                    .computeIfAbsent(
                        labels.apply(spec.lines()), key -> JsonNodeFactory.instance.arrayNode())
                    .addArray();
            Stream.of(spec.x(), spec.y(), "low", "high")
                .limit(spec.style().equals("bands") ? 4 : 2)
                .forEach(column -> point.add(Json.cell(cell.apply(row, column))));
          }
        });
    List<Chart> charts = new ArrayList<>();
    panels.forEach(
        (panel, lines) -> {
          ObjectNode data =
              Json.object()
                  .put("x", AXES.getOrDefault(spec.x(), spec.x()))
                  .put("y", AXES.getOrDefault(spec.y(), spec.y()))
                  .put("percent", spec.y().equals("power"))
                  .put("style", spec.style())
                  .put("logX", spec.log().equals("x") || spec.log().equals("both"))
                  .put("logY", spec.log().equals("y") || spec.log().equals("both"));
          ArrayNode series = data.putArray("series");
          lines.forEach(
              (labels, points) -> {
                ObjectNode line =
                    series
                        .addObject()
                        .put("name", labels.isEmpty() ? spec.y() : String.join(", ", labels));
                labels.forEach(line.putArray("labels")::add);
                line.set("points", points);
              });
          charts.add(
              new Chart(panel.isEmpty() ? spec.title() : spec.title() + ": " + panel, note, data));
        });
    return charts.stream()
        .filter(
            chart ->
                chart.data().findValues("points").stream().anyMatch(points -> points.size() > 1))
        .limit(MOST_PANELS)
        .toList();
  }

  private static String label(String column, @Nullable Object value) {
    String name = column.substring(column.lastIndexOf('.') + 1).replace('_', ' ');
    if (value instanceof Number number) {
      String text =
          Math.abs(number.doubleValue()) >= 1000
              ? Words.count(number.doubleValue())
              : Words.significant(number.doubleValue(), 5);
      return column.equals("depth") ? text + "x" : name + " " + text;
    }
    return value instanceof Boolean flag ? (flag ? "" : "not only ") + name : Table.plain(value);
  }
}
