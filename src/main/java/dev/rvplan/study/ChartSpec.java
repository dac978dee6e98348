package dev.rvplan.study;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A chart to draw from a result table.
 *
 * @param lines the columns whose values tell lines apart
 * @param panels the columns whose values each get a chart
 * @param where the values to keep, by column
 * @param style {@code lines}, {@code bands} or {@code dots}
 * @param log {@code x}, {@code y}, {@code both} or empty
 */
public record ChartSpec(
    String title,
    String table,
    String x,
    String y,
    List<String> lines,
    List<String> panels,
    Map<String, List<String>> where,
    String style,
    String log)
    implements Serializable {
  static ChartSpec read(Settings item) {
    for (String key : List.of("table", "x", "y")) {
      if (!item.has("charts[]." + key)) {
        throw item.error("charts[]." + key, "each of the charts needs table, x and y; add " + key);
      }
    }
    Map<String, List<String>> where = new LinkedHashMap<>();
    item.pairs("charts[].where")
        .forEach(
            pair ->
                where.put(
                    Nodes.scalars(pair.getKeyNode()).get(0), Nodes.scalars(pair.getValueNode())));
    String x = item.text("charts[].x", "");
    String y = item.text("charts[].y", "");
    return new ChartSpec(
        item.text("charts[].title", y + " against " + x),
        item.text("charts[].table", ""),
        x,
        y,
        item.texts("charts[].lines"),
        item.texts("charts[].panels"),
        where,
        item.choice("charts[].style", "lines"),
        item.choice("charts[].log", ""));
  }
}
