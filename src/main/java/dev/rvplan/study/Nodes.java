package dev.rvplan.study;

import dev.rvplan.common.Words;
import java.util.List;
import java.util.stream.Collectors;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/** The values of a study file, as YAML holds them. */
final class Nodes {
  private Nodes() {}

  static boolean fits(ValueType type, Node value) {
    if (value instanceof SequenceNode list) {
      return type == ValueType.Plain.ITEMS
          ? list.getValue().stream().allMatch(MappingNode.class::isInstance)
          : type instanceof ValueType.Several
              && !list.getValue().isEmpty()
              && list.getValue().stream()
                  .allMatch(
                      each ->
                          each instanceof ScalarNode scalar
                              && type.accepts(scalar.getValue().strip()));
    }
    return value instanceof ScalarNode scalar
        ? type.accepts(scalar.getValue().strip())
        : type == ValueType.Plain.MAPPING;
  }

  /** A value that does not fit its type, in words. */
  static String describe(ValueType type, Node value) {
    if (value instanceof SequenceNode) {
      return scalars(value).stream()
          .filter(text -> !type.accepts(text))
          .findFirst()
          .map(text -> "a list with " + Words.quote(text))
          .orElse("a list");
    }
    return value instanceof ScalarNode scalar
        ? scalar.getValue().isBlank() ? "empty" : Words.quote(scalar.getValue())
        : "a section";
  }

  static List<String> scalars(Node node) {
    List<Node> nodes = node instanceof SequenceNode list ? list.getValue() : List.of(node);
    return nodes.stream()
        .map(each -> each instanceof ScalarNode scalar ? scalar.getValue().strip() : "")
        .toList();
  }

  /** A value on one line. */
  static String flow(Node node, int depth) {
    if (node instanceof ScalarNode || depth > 7) {
      return scalars(node).get(0);
    }
    return node instanceof MappingNode mapping
        ? mapping.getValue().stream()
            .map(
                pair ->
                    flow(pair.getKeyNode(), depth + 1)
                        + ": "
                        + flow(pair.getValueNode(), depth + 1))
            .collect(Collectors.joining(", ", "{", "}"))
        : ((SequenceNode) node)
            .getValue().stream()
                .map(each -> flow(each, depth + 1))
                .collect(Collectors.joining(", ", "[", "]"));
  }
}
