package dev.rvplan.fit.genes;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import java.io.Serializable;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A condition on a column of a table of genes, such as {@code loeuf < 0.6}.
 *
 * @param column its key
 */
public record GeneCondition(String column, String relation, double bound) implements Serializable {
  private static final Pattern SYNTAX =
      Pattern.compile(
          "([^<>=]+)(<=|>=|<|>|=)=?\\s*([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)");

  public static GeneCondition parse(String text) {
    Matcher parts = SYNTAX.matcher(text.strip());
    if (!parts.matches()) {
      throw new BadInputException(
          Words.quote(text)
              + " is no condition on genes; write a column, a sign and a number, as in loeuf<0.6 or"
              + " pLI>=0.9");
    }
    return new GeneCondition(
        Words.key(parts.group(1)), parts.group(2), Double.parseDouble(parts.group(3)));
  }

  /** A gene without a value fails. */
  boolean holds(Map<String, Double> values) {
    double value = values.getOrDefault(column, Double.NaN);
    return (relation.contains("<") && value < bound)
        || (relation.contains(">") && value > bound)
        || (relation.contains("=") && value == bound);
  }

  public String describe() {
    return column + " " + relation + " " + Words.exact(bound);
  }
}
