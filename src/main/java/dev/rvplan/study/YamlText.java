package dev.rvplan.study;

import dev.rvplan.common.BadInputException;
import java.io.StringReader;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;

/**
 * Parses YAML into nodes that keep their line and their text as written. No object is ever built.
 */
final class YamlText {
  static final int MOST_BYTES = 2 << 20;

  private static final int DEEPEST = 50;
  private static final Pattern TITLE =
      Pattern.compile("\\A((?:[ \\t]*\\n)*)(?![#{%\\-\\s])[^:\\n]+(?=\\n\\s*[\\w#])");

  private YamlText() {}

  static MappingNode parse(String path, String text) {
    LoaderOptions options = new LoaderOptions();
    options.setNestingDepthLimit(DEEPEST);
    options.setCodePointLimit(2 * MOST_BYTES);
    options.setMergeOnCompose(true);
    // Editors put in tabs and no-break spaces, which YAML forbids or would take for text.
    String spaced =
        Pattern.compile("(?m)^\\t+")
            .matcher(text)
            .replaceAll(tabs -> "    ".repeat(tabs.group().length()))
            .replace('\t', ' ')
            .replace('\u00A0', ' ');
    try {
      Node root =
          new Yaml(options).compose(new StringReader(TITLE.matcher(spaced).replaceFirst("$1")));
      if (root instanceof MappingNode mapping) {
        return mapping;
      }
      throw BadInputException.at(
          path,
          "a study file is YAML with keys such as pilot, cost and design; rvplan init writes one to"
              + " start from");
    } catch (MarkedYAMLException e) {
      String opened =
          e.getContextMark() == null
              ? ""
              : ", " + e.getContext() + " from line " + (e.getContextMark().getLine() + 1);
      throw BadInputException.at(
          path + (e.getProblemMark() == null ? "" : ", line " + (e.getProblemMark().getLine() + 1)),
          "this is not valid YAML ("
              + e.getProblem()
              + opened
              + "); check the indentation, colons, brackets and quotes");
    } catch (YAMLException e) {
      throw BadInputException.at(
          path,
          "this YAML cannot be read ("
              + e.getMessage()
              + "); the limits are "
              + DEEPEST
              + " levels of nesting and 50 aliases, and control characters are not allowed");
    }
  }
}
