package dev.rvplan.ingest.annotation;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.formats.InfoField;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A condition on INFO: {@code KEY}, {@code !KEY}, or a key, a comparison and a value. */
public record InfoCondition(String key, String comparison, String value) {
  private static final Pattern SYNTAX =
      Pattern.compile(
          "\\s*(!)?\\s*(?:INFO/)?([\\w.+-]+)\\s*(?:(<=|>=|!=|==|=|<|>)\\s*(\\S.*?))?\\s*");

  public static InfoCondition parse(String text) {
    Matcher parts = SYNTAX.matcher(text);
    if (!parts.matches()
        || (parts.group(1) != null && parts.group(3) != null)
        || (parts.group(3) != null
            && parts.group(3).matches("[<>]=?")
            && Double.isNaN(number(parts.group(4))))) {
      throw new BadInputException(
          "the INFO condition "
              + Words.quote(text)
              + " is not understood; write KEY, !KEY, KEY=text or a comparison such as AF<0.01");
    }
    if (".".equals(parts.group(4))) {
      // A dot is no value, so to equal it is to have none.
      return new InfoCondition(parts.group(2), parts.group(3).equals("!=") ? "" : "!", "");
    }
    return parts.group(3) == null
        ? new InfoCondition(parts.group(2), parts.group(1) == null ? "" : "!", "")
        : new InfoCondition(parts.group(2), parts.group(3), InfoField.decode(parts.group(4)));
  }

  /**
   * Whether an allele with these {@link InfoField#values values} passes; any one of them will do.
   */
  boolean holds(List<String> values) {
    return (value.isEmpty() ? !values.isEmpty() : values.stream().anyMatch(this::compares))
        != comparison.startsWith("!");
  }

  /** Whether it looks for a word, which may be misspelt. */
  public boolean namesText() {
    return !value.isEmpty() && Double.isNaN(number(value));
  }

  /** Whether these values give it something to act on. */
  boolean isMetBy(List<String> values) {
    return namesText() ? values.stream().anyMatch(this::compares) : !values.isEmpty();
  }

  private boolean compares(String text) {
    double difference = number(text) - number(value);
    return switch (comparison) {
      case "<" -> difference < 0;
      case "<=" -> difference <= 0;
      case ">" -> difference > 0;
      case ">=" -> difference >= 0;
      default -> difference == 0 || text.equalsIgnoreCase(value);
    };
  }

  private static double number(String text) {
    try {
      return text.isEmpty() || Character.isLetter(text.charAt(text.length() - 1))
          ? Double.NaN
          : Double.parseDouble(text);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }
}
