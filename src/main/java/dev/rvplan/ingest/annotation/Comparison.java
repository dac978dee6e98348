package dev.rvplan.ingest.annotation;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.formats.InfoField;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * {@code KEY}, {@code !KEY}, or a key, a comparison and a value.
 *
 * @param place {@code INFO} or an annotation's key, if that was written before a slash; else empty
 */
public record Comparison(String place, String key, String comparison, String value)
    implements Condition {
  private static final Pattern SYNTAX =
      Pattern.compile(
          "(?<not>!)?\\s*(?:(?<place>\\w+)/)?(?<key>[\\w.+-]+)\\s*(?:(?<sign><=|>=|!=|==|=|<|>)\\s*(?<value>\\S.*))?");

  static Comparison parse(String text) {
    Matcher parts = SYNTAX.matcher(text);
    if (!parts.matches()
        || (parts.group("not") != null && parts.group("sign") != null)
        || (parts.group("sign") != null
            && parts.group("sign").matches("[<>]=?")
            && Double.isNaN(number(parts.group("value"))))) {
      throw new BadInputException(
          "the INFO condition "
              + Words.quote(text)
              + " is not understood; write KEY, !KEY, KEY=text or a comparison such as AF<0.01,"
              + " joined by 'and' or 'or'");
    }
    String place = Objects.requireNonNullElse(parts.group("place"), "");
    String value = Objects.requireNonNullElse(parts.group("value"), ".");
    // A dot is no value, so to equal it is to have none.
    return value.equals(".")
        ? new Comparison(
            place,
            parts.group("key"),
            parts.group("not") != null
                    || (parts.group("sign") != null && !parts.group("sign").equals("!="))
                ? "!"
                : "",
            "")
        : new Comparison(
            place,
            parts.group("key"),
            parts.group("sign"),
            InfoField.decode(value.replaceFirst("^([\"'])(.+)\\1$", "$2")));
  }

  @Override
  public boolean holds(Predicate<Comparison> judge) {
    return judge.test(this);
  }

  @Override
  public Stream<Comparison> comparisons() {
    return Stream.of(this);
  }

  /** As the user may have written it. */
  public String text() {
    return value.isEmpty() ? comparison + key : key + comparison + value;
  }

  /** Whether an allele with these values passes; any one of them will do. */
  boolean passes(List<String> values) {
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
