package dev.rvplan.ingest;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.formats.VariantRecord;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A condition on INFO: {@code KEY}, {@code !KEY}, or a key, a comparison and a value. */
record InfoCondition(String key, String comparison, String value) {
  private static final Pattern SYNTAX =
      Pattern.compile(
          "\\s*(!)?\\s*(?:INFO/)?([\\w.+-]+)\\s*(?:(<=|>=|!=|==|=|<|>)\\s*(\\S.*?))?\\s*");

  static InfoCondition parse(String text) {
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
    return parts.group(3) == null
        ? new InfoCondition(parts.group(2), parts.group(1) == null ? "" : "!", "")
        : new InfoCondition(parts.group(2), parts.group(3), parts.group(4));
  }

  /**
   * With one value for each ALT, the allele's own value is tested; otherwise any value may pass.
   */
  boolean holds(VariantRecord record, int alternate) {
    String found = record.info(key);
    if (found == null || value.isEmpty()) {
      return (found == null) == comparison.startsWith("!");
    }
    List<String> values = List.of(found.split(",", -1));
    List<String> own =
        values.size() == record.alternates().size() ? List.of(values.get(alternate)) : values;
    return own.stream().anyMatch(this::compares) != comparison.equals("!=");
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
