package dev.rvplan.study;

import static java.util.Objects.requireNonNull;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.design.Conflict;
import dev.rvplan.io.Storage;
import dev.rvplan.model.Arm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** The keys that a study file sets, by their full paths, each checked against its type. */
final class Settings {
  private final String file;
  private final String folder;
  private final Problems problems;
  private final SortedMap<String, Node> values = new TreeMap<>();

  private final Set<String> refused = new HashSet<>();

  /** The line of each key and section. */
  private final Map<String, Integer> lines = new HashMap<>();

  /** The masks and ancestries in the order of the file: their paths, and their names as written. */
  private final Map<String, String> names = new LinkedHashMap<>();

  Settings(String file, String folder, Problems problems) {
    this.file = file;
    this.folder = folder;
    this.problems = problems;
  }

  Settings copy() {
    Settings copy = new Settings(file, folder, problems);
    copy.values.putAll(values);
    copy.lines.putAll(lines);
    copy.names.putAll(names);
    copy.refused.addAll(refused);
    return copy;
  }

  /** Enters a mapping's keys, replacing any that were entered by an earlier call. */
  void enter(String prefix, MappingNode mapping) {
    enter(prefix, mapping, new HashSet<>());
  }

  private void enter(String prefix, MappingNode mapping, Set<String> seen) {
    for (NodeTuple pair : mapping.getValue()) {
      String name = pair.getKeyNode() instanceof ScalarNode scalar ? scalar.getValue() : "?";
      set(prefix, name, line(pair.getKeyNode()), pair.getValueNode(), seen);
    }
  }

  void set(String prefix, String name, int line, Node value, Set<String> seen) {
    String plain = name.strip().toLowerCase(Locale.ROOT).replace('-', '_').replace(' ', '_');
    // A dot in a mask's name, as in lof0.01, is no step into a section.
    boolean naming = prefix.equals(Keys.namedSection(prefix) + ".");
    boolean dotted =
        naming && value instanceof MappingNode && !plain.matches(".*\\.(effect|share|per_sample)");
    String path = canonical(prefix + (dotted ? plain.replace('.', '_') : plain));
    if (!Keys.namedSection(path).isEmpty()) {
      String[] parts = path.split("\\.", -1);
      names.putIfAbsent(
          parts[0] + "." + parts[1], naming && parts.length == 2 ? name.strip() : parts[1]);
    }
    Key key = Keys.at(path);
    boolean section = !Keys.inside(path + ".").isEmpty();
    if (key == null && !section) {
      refused.add(suggestion(path));
      problems.add(
          at(
              line,
              "unknown key "
                  + Words.quote(shown(prefix + name))
                  + (name.matches("\\d{3}")
                      ? "; write numbers without a comma between thousands"
                      : "; did you mean " + Words.quote(shown(suggestion(path))) + "?")));
      return;
    }
    if (!seen.add(path)) {
      problems.add(at(line, shown(path) + " is set twice; keep one"));
      return;
    }
    lines.put(path, line);
    if (section && value instanceof MappingNode mapping) {
      values.remove(path);
      enter(path + ".", mapping, seen);
      return;
    }
    values
        .keySet()
        .removeIf(
            other ->
                other.equals(path) || other.startsWith(path + ".") || path.startsWith(other + "."));
    boolean empty = value.getTag().equals(Tag.NULL);
    if (empty && (key == null || !((ScalarNode) value).getValue().isEmpty())) {
      lines.remove(path);
    } else if (key == null) {
      refused.add(path);
      problems.add(
          at(
              line,
              path
                  + " must be a section with "
                  + (path.equals("masks")
                      ? "each mask under its name, such as masks: {lof: {class: lof}}"
                      : path.equals(AncestrySection.SECTION)
                          ? "each ancestry under its name, such as ancestries: {AFR: {share: 0.3}}"
                          : "the keys " + String.join(", ", Keys.inside(path + ".")))));
    } else if (empty || !fits(key.type(), value)) {
      refused.add(path);
      problems.add(
          at(
              line,
              shown(path)
                  + " must be "
                  + key.type().expectation()
                  + ", but is "
                  + describe(key.type(), value)));
    } else {
      values.put(path, value);
    }
  }

  private static String canonical(String path) {
    return Keys.ALIASES.entrySet().stream()
        .filter(alias -> (path + ".").startsWith(alias.getKey() + "."))
        .map(alias -> alias.getValue() + path.substring(alias.getKey().length()))
        .findFirst()
        .orElse(path);
  }

  /** The same name in another section, if there is one, or else the nearest name in this one. */
  private static String suggestion(String path) {
    String section = path.substring(0, path.lastIndexOf('.') + 1);
    String name = path.substring(section.length()).replaceFirst("^(alpha|significance)$", "level");
    List<String> siblings = Keys.inside(section);
    List<String> elsewhere =
        Keys.all().stream()
            .map(Key::path)
            .filter(other -> other.endsWith("." + name) || other.equals(name))
            .filter(other -> Keys.namedSection(other).equals(Keys.namedSection(path)))
            .map(other -> other.replace(Keys.NAME, path.replaceFirst("^[^.]*\\.([^.]*).*", "$1")))
            .toList();
    if (!elsewhere.isEmpty() || siblings.isEmpty()) {
      return Words.nearest(
          path, elsewhere.isEmpty() ? Keys.all().stream().map(Key::path).toList() : elsewhere);
    }
    return section + Words.nearest(name, siblings);
  }

  private static boolean fits(ValueType type, Node value) {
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

  private static String describe(ValueType type, Node value) {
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

  static int line(Node node) {
    return node.getStartMark().getLine() + 1;
  }

  private static String shown(String path) {
    return path.replace("[]", "");
  }

  /** Whether the key, or anything in the section, is set. */
  boolean has(String path) {
    return values.containsKey(path) || !values.subMap(path + ".", path + "/").isEmpty();
  }

  /** Each mask's name in paths, and as it was written. */
  Map<String, String> masks() {
    return named("masks");
  }

  /** The same for the parts of any section that the user names. */
  Map<String, String> named(String section) {
    Map<String, String> found = new LinkedHashMap<>();
    names.forEach(
        (path, written) -> {
          if (Keys.namedSection(path).equals(section)) {
            found.put(path.substring(section.length() + 1), written);
          }
        });
    return found;
  }

  /** Those of the keys that are set. */
  List<String> present(String... paths) {
    return Arrays.stream(paths).filter(this::has).toList();
  }

  List<String> texts(String path) {
    requireNonNull(Keys.at(path), path);
    Node node = values.get(path);
    return node == null ? List.of() : scalars(node);
  }

  String text(String path, String otherwise) {
    return texts(path).stream().findFirst().orElse(otherwise);
  }

  String choice(String path, String otherwise) {
    return ValueType.Choice.normal(text(path, otherwise));
  }

  boolean flag(String path) {
    return ValueType.Plain.YES.contains(choice(path, ""));
  }

  /** The numbers, with a key's special word as the given value. */
  List<Double> numbers(String path, double special) {
    return texts(path).stream()
        .map(ValueType.Numeric::parse)
        .map(value -> value.isNaN() ? special : value)
        .toList();
  }

  List<Integer> wholes(String path) {
    return numbers(path, 0).stream().map(Double::intValue).toList();
  }

  double number(String path, double otherwise) {
    return numbers(path, otherwise).stream().findFirst().orElse(otherwise);
  }

  /** A number that is given once, or else for each arm. */
  double byArm(String path, Arm arm, double otherwise) {
    String key = path + "." + arm.label();
    if (!has(key) && !present(path + ".cases", path + ".controls").isEmpty()) {
      throw error(path, key + " is missing; give both arms a number");
    }
    return number(key, number(path, otherwise));
  }

  @Nullable Double optional(String path) {
    return numbers(path, 0).stream().findFirst().orElse(null);
  }

  int whole(String path, int otherwise) {
    return (int) number(path, otherwise);
  }

  /** Paths as seen from the study file's folder. */
  List<String> paths(String path) {
    return texts(path).stream()
        .map(
            text ->
                Storage.resolve(
                    folder,
                    text.startsWith("~/")
                        ? System.getProperty("user.home") + text.substring(1)
                        : text))
        .toList();
  }

  String path(String path) {
    return paths(path).stream().findFirst().orElse("");
  }

  List<Settings> items(String path) {
    List<Settings> items = new ArrayList<>();
    for (Node node :
        values.get(path) instanceof SequenceNode list ? list.getValue() : List.<Node>of()) {
      Settings item = new Settings(file, folder, problems);
      item.lines.put(path + "[]", line(node));
      item.enter(path + "[].", (MappingNode) node);
      items.add(item);
    }
    return items;
  }

  List<NodeTuple> pairs(String path) {
    return values.get(path) instanceof MappingNode mapping ? mapping.getValue() : List.of();
  }

  /** Refuses more than one of the keys. */
  void atMostOne(String reason, String... paths) {
    List<String> set = present(paths);
    if (set.size() > 1) {
      throw error(set.get(1), String.join(" and ", set) + " conflict: " + reason);
    }
  }

  /** Refuses any of the keys. */
  void none(String reason, String... paths) {
    List<String> set = present(paths);
    if (!set.isEmpty()) {
      throw error(set.get(0), String.join(" and ", set) + " " + reason);
    }
  }

  /** Refuses the first of the conflicts, at its key's line. */
  void refuse(List<Conflict> conflicts) {
    if (!conflicts.isEmpty()) {
      throw error(conflicts.get(0).key(), conflicts.get(0).message());
    }
  }

  /** Runs a step, and puts the key's place before any error that it finds. */
  <T> T within(String path, Supplier<T> step) {
    try {
      return step.get();
    } catch (BadInputException e) {
      String message = String.valueOf(e.getMessage());
      throw message.startsWith(file)
          ? e
          : error(path, message.contains(path) ? message : path + ": " + message);
    }
  }

  /** An error at the line of a key, or of the nearest section around it. */
  BadInputException error(String path, String problem) {
    for (String outer = path;
        !outer.isEmpty();
        outer = outer.substring(0, Math.max(0, outer.lastIndexOf('.')))) {
      Integer line = lines.get(outer);
      if (line != null) {
        return at(line, shown(problem));
      }
    }
    return BadInputException.at(file, shown(problem));
  }

  BadInputException at(int line, String problem) {
    return BadInputException.at(line == 0 ? file : file + ", line " + line, problem);
  }

  /**
   * Whether a key in the section was refused, so that further complaints about it would mislead.
   */
  boolean refused(String section) {
    return refused.stream().anyMatch(path -> (path + ".").startsWith(section + "."));
  }

  /** Every key's value on one line, for telling what changed between runs. */
  SortedMap<String, String> flat() {
    SortedMap<String, String> flat = new TreeMap<>();
    values.forEach((path, node) -> flat.put(path, flow(node, 0)));
    return flat;
  }

  private static String flow(Node node, int depth) {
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
