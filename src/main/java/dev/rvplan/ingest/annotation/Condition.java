package dev.rvplan.ingest.annotation;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Comparisons, joined by {@code and} and {@code or}. The first binds more tightly, and brackets
 * group.
 */
public sealed interface Condition permits Comparison, Condition.Joined {
  int LONGEST = 2000;
  int DEEPEST = 10;

  /** Parts of which any must hold, or else all. */
  record Joined(boolean any, List<Condition> parts) implements Condition {
    /** Every part is tried, so that each can tell whether it ever had a value to judge. */
    @Override
    public boolean holds(Predicate<Comparison> judge) {
      int held = 0;
      for (Condition part : parts) {
        held += part.holds(judge) ? 1 : 0;
      }
      return any ? held > 0 : held == parts.size();
    }

    @Override
    public Stream<Comparison> comparisons() {
      return parts.stream().flatMap(Condition::comparisons);
    }
  }

  boolean holds(Predicate<Comparison> judge);

  Stream<Comparison> comparisons();

  static Condition parse(String text) {
    if (text.length() > LONGEST) {
      throw new BadInputException(
          "a condition is longer than the limit of "
              + Words.count(LONGEST)
              + " letters; shorten it");
    }
    return parse(text.strip(), 0);
  }

  private static Condition parse(String text, int depth) {
    if (depth > DEEPEST) {
      throw new BadInputException(
          "a condition has brackets deeper than the limit of " + DEEPEST + "; simplify it");
    }
    String outside = outside(text);
    for (String joint : List.of("(?i)\\sor\\s|\\|\\|", "(?i)\\sand\\s|&&")) {
      List<Condition> parts = new ArrayList<>();
      int start = 0;
      for (Matcher next = Pattern.compile(joint).matcher(outside);
          next.find();
          start = next.end()) {
        parts.add(parse(text.substring(start, next.start()).strip(), depth));
      }
      if (start > 0) {
        parts.add(parse(text.substring(start).strip(), depth));
        return new Joined(joint.contains("or"), parts);
      }
    }
    return outside.matches("\\(_*\\)")
        ? parse(text.substring(1, text.length() - 1).strip(), depth + 1)
        : Comparison.parse(text);
  }

  /** The text with all that stands in brackets or quotes blanked out. */
  private static String outside(String text) {
    char[] letters = text.toCharArray();
    int open = 0;
    boolean quoted = false;
    for (int at = 0; at < letters.length; at++) {
      char letter = letters[at];
      open -= !quoted && letter == ')' ? 1 : 0;
      letters[at] = quoted || open != 0 ? '_' : letter;
      open += !quoted && letter == '(' ? 1 : 0;
      quoted ^= letter == '"';
    }
    if (open != 0 || quoted) {
      throw new BadInputException(
          "the condition "
              + Words.quote(text)
              + " has a bracket or a quotation mark without its partner; complete it");
    }
    return new String(letters);
  }
}
