package dev.rvplan.study;

import dev.rvplan.common.Words;
import dev.rvplan.io.Row;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What a key may hold. The parser, the JSON Schema and the manual all take it from here. */
public sealed interface ValueType {
  /** What is expected, in words that can follow "must be". */
  String expectation();

  /** Whether one scalar, as it is written, is acceptable. */
  boolean accepts(String text);

  /** A number in a range, or one special word. */
  record Numeric(
      double least, boolean above, double most, boolean below, boolean whole, String word)
      implements ValueType {
    private static final Pattern SYNTAX =
        Pattern.compile("[-+]?(\\d[\\d_]*\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?");

    static double parse(String text) {
      return SYNTAX.matcher(text).matches()
          ? Double.parseDouble(text.replace("_", ""))
          : Double.NaN;
    }

    Numeric or(String special) {
      return new Numeric(least, above, most, below, whole, special);
    }

    @Override
    public String expectation() {
      String upper =
          most >= 1e15 ? "" : (below ? " and below " : " and at most ") + Words.exact(most);
      return (whole ? "a whole number " : "a number ")
          + (above ? "above " : "of at least ")
          + Words.exact(least)
          + upper
          + (word.isEmpty() ? "" : ", or " + word);
    }

    @Override
    public boolean accepts(String text) {
      double value = parse(text);
      return (!word.isEmpty() && text.equalsIgnoreCase(word))
          || ((above ? value > least : value >= least)
              && (below ? value < most : value <= most)
              && (!whole || (value == Math.rint(value) && !Row.mayHaveThousands(text))));
    }
  }

  /** One of a few words, in any case. */
  record Choice(List<String> words) implements ValueType {
    static String normal(String text) {
      return text.toLowerCase(Locale.ROOT).replace('_', '-');
    }

    @Override
    public String expectation() {
      return Words.either(words);
    }

    @Override
    public boolean accepts(String text) {
      return words.contains(normal(text));
    }
  }

  /** The kinds that need no further detail. */
  enum Plain implements ValueType {
    FLAG("true or false"),
    TEXT("text"),
    ITEMS("a list of sections"),
    MAPPING("a section");

    static final Set<String> YES = Set.of("true", "yes", "on");
    private static final Set<String> NO = Set.of("false", "no", "off");

    private final String expectation;

    Plain(String expectation) {
      this.expectation = expectation;
    }

    @Override
    public String expectation() {
      return expectation;
    }

    @Override
    public boolean accepts(String text) {
      return this == FLAG
          ? YES.contains(Choice.normal(text)) || NO.contains(Choice.normal(text))
          : this == TEXT && !text.isBlank();
    }
  }

  /** One value or a list of them. */
  record Several(ValueType each) implements ValueType {
    @Override
    public String expectation() {
      return each.expectation() + ", or a list of such";
    }

    @Override
    public boolean accepts(String text) {
      return each.accepts(text);
    }
  }
}
