package dev.rvplan.study;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rvplan.common.Words;
import java.math.BigDecimal;

/**
 * The JSON Schema of study files, for editors. It holds for files with keys and words in lower
 * case.
 */
public final class StudySchema {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

  private StudySchema() {}

  public static ObjectNode build() {
    ObjectNode schema =
        JSON.objectNode()
            .put("$schema", "http://json-schema.org/draft-07/schema#")
            .put("title", "rvplan study");
    return schema.setAll(section(""));
  }

  private static ObjectNode section(String prefix) {
    ObjectNode section = JSON.objectNode().put("type", "object").put("additionalProperties", false);
    if (prefix.equals(Keys.namedSection(prefix) + ".")) {
      return section.set("additionalProperties", section(prefix + Keys.NAME + "."));
    }
    ObjectNode properties = section.putObject("properties");
    for (String name : Keys.inside(prefix)) {
      String path = Keys.ALIASES.getOrDefault(prefix + name, prefix + name);
      Key key = Keys.at(path);
      ObjectNode value = key == null ? section(path + ".") : value(key.type(), path);
      if (key != null && !Keys.inside(path + ".").isEmpty()) {
        value = either(value, section(path + "."));
      }
      properties.set(name, key == null ? value : value.put("description", key.description()));
    }
    return section;
  }

  private static ObjectNode value(ValueType type, String path) {
    ObjectNode node = JSON.objectNode();
    if (type instanceof ValueType.Numeric number) {
      node.put("type", number.whole() ? "integer" : "number")
          .put(
              number.above() ? "exclusiveMinimum" : "minimum",
              new BigDecimal(Words.exact(number.least())))
          .put(
              number.below() ? "exclusiveMaximum" : "maximum",
              new BigDecimal(Words.exact(number.most())));
      return number.word().isEmpty()
          ? node
          : either(node, JSON.objectNode().put("const", number.word()));
    }
    if (type instanceof ValueType.Choice choice) {
      choice.words().forEach(node.putArray("enum")::add);
    } else if (type instanceof ValueType.Several several) {
      return either(
          value(several.each(), path),
          node.put("type", "array").put("minItems", 1).set("items", value(several.each(), path)));
    } else if (type == ValueType.Plain.ITEMS) {
      node.put("type", "array").set("items", section(path + "[]."));
    } else if (type == ValueType.Plain.TEXT) {
      node.putArray("type").add("string").add("number").add("boolean");
    } else {
      node.put("type", type == ValueType.Plain.FLAG ? "boolean" : "object");
    }
    return node;
  }

  private static ObjectNode either(ObjectNode first, ObjectNode second) {
    ObjectNode node = JSON.objectNode();
    node.putArray("anyOf").add(first).add(second);
    return node;
  }
}
