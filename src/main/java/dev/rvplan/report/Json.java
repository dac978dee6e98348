package dev.rvplan.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rvplan.common.Interval;
import dev.rvplan.common.Words;
import dev.rvplan.model.Design;
import org.jspecify.annotations.Nullable;

/** Puts numbers and intervals into JSON: to twelve digits, with null for what is not a number. */
final class Json {
  private Json() {}

  static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  static JsonNode number(@Nullable Double value) {
    if (value == null || !Double.isFinite(value)) {
      return JsonNodeFactory.instance.nullNode();
    }
    double rounded = Double.parseDouble(Words.exact(value));
    return rounded == Math.rint(rounded) && Math.abs(rounded) < 1e15
        ? JsonNodeFactory.instance.numberNode((long) rounded)
        : JsonNodeFactory.instance.numberNode(rounded);
  }

  static void put(ObjectNode into, String name, @Nullable Double value) {
    into.set(name, number(value));
  }

  static ObjectNode interval(Interval interval) {
    ObjectNode node = object();
    put(node, "estimate", interval.estimate());
    put(node, "low", interval.low());
    put(node, "high", interval.high());
    return node;
  }

  static ObjectNode design(Design design) {
    ObjectNode node = object().put("cases", design.cases()).put("controls", design.controls());
    put(node, "depth", design.depth());
    return node;
  }

  /** A table's cell. */
  static JsonNode cell(@Nullable Object cell) {
    return cell == null || cell instanceof Number
        ? number(cell == null ? null : ((Number) cell).doubleValue())
        : cell instanceof Boolean flag
            ? JsonNodeFactory.instance.booleanNode(flag)
            : JsonNodeFactory.instance.textNode(cell.toString());
  }
}
