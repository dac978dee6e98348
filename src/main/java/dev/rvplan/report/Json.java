package dev.rvplan.report;

import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rvplan.common.Interval;
import dev.rvplan.common.Words;
import dev.rvplan.model.Design;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** Puts numbers and intervals into JSON: to twelve digits, with null for what is not a number. */
final class Json {
  private static final ObjectMapper WRITER =
      JsonMapper.builder().enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER).build();

  private Json() {}

  static String compact(JsonNode node) {
    try {
      return WRITER.writeValueAsString(node);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  static JsonNode number(@Nullable Double value) {
    if (value == null || !Double.isFinite(value)) {
      return JsonNodeFactory.instance.nullNode();
    }
    double rounded = Words.isShort(value) ? value : Double.parseDouble(Words.exact(value));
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

  /** One group has people, but no cases and no controls. */
  static void putGroups(ObjectNode into, int cases, int controls, boolean oneGroup) {
    into.put("cases", oneGroup ? 0 : cases)
        .put("controls", controls)
        .put("people", cases + controls);
  }

  static ObjectNode design(Design design) {
    ObjectNode node = object();
    putGroups(node, design.cases(), design.controls(), design.oneGroup());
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
