package dev.rvplan.common;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Numbers, names and lists as messages and tables show them, in any locale. */
public final class Words {
  private static final int LISTED = 8;
  private static final int QUOTED = 60;
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

  private Words() {}

  /** Twelve significant digits, without trailing zeros. */
  public static String exact(double value) {
    return significant(value, 12);
  }

  /** Three significant digits, or a whole number with thousands separated. */
  public static String rough(double value) {
    return Math.abs(value) >= 100 && Math.abs(value) < 1e15 ? count(value) : significant(value, 3);
  }

  public static String significant(double value, int digits) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    BigDecimal rounded = shortDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    double size = Math.abs(value);
    return value == 0 || (size >= 1e-6 && size < 1e15)
        ? rounded.toPlainString()
        : rounded.toString().replace('E', 'e');
  }

  /** Whether a number has at most six significant digits, and is of an ordinary size. */
  public static boolean isShort(double value) {
    int places = places(value);
    return places >= 0
        && places <= 22
        && Math.rint(value * Math.pow(10, places)) / Math.pow(10, places) == value;
  }

  private static int places(double value) {
    return value == 0 ? 0 : 5 - (int) Math.floor(Math.log10(Math.abs(value)));
  }

  /** An exome's tables have half a million numbers, and Java's own way to their digits is slow. */
  private static BigDecimal shortDecimal(double value) {
    return isShort(value)
        ? BigDecimal.valueOf(Math.round(value * Math.pow(10, places(value))), places(value))
        : BigDecimal.valueOf(value);
  }

  public static String count(double value) {
    return String.format(Locale.ROOT, "%,d", Math.round(value));
  }

  /** A count with its interval. */
  public static String counts(Interval interval) {
    return count(interval.estimate())
        + " ("
        + count(interval.low())
        + " to "
        + count(interval.high())
        + ")";
  }

  /** A probability as a percentage that never rounds up to certainty or down to nothing. */
  public static String percent(double probability) {
    if (probability > 0.999) {
      return ">99.9%";
    }
    if (probability < 0.01) {
      return probability < 1e-6 ? "<0.0001%" : significant(100 * probability, 2) + "%";
    }
    return String.format(Locale.ROOT, "%.1f%%", 100 * probability);
  }

  /** A share that the user gave, as a percentage with all its digits. */
  public static String share(double share) {
    return exact(100 * share) + "%";
  }

  /** A significance level as papers give it: 0.05, but 2.5e-6. */
  public static String level(double level) {
    return level >= 1e-3
        ? significant(level, 3)
        : String.format(Locale.ROOT, "%.2e", level).replaceFirst("\\.?0*e-0*", "e-");
  }

  /** The user's text in quotes, cut short if it is long. */
  public static String quote(String text) {
    return "'" + (text.length() > QUOTED ? text.substring(0, QUOTED) + "..." : text) + "'";
  }

  /** The first few names, and how many more there are. */
  public static String list(Collection<String> names) {
    String shown = names.stream().limit(LISTED).map(Words::quote).collect(Collectors.joining(", "));
    return names.size() > LISTED ? shown + " and " + count(names.size() - LISTED) + " more" : shown;
  }

  /** Keywords as a choice: "a, b or c". */
  public static String either(List<String> words) {
    return joined(words, " or ");
  }

  /** The same as "a, b and c". */
  public static String all(List<String> words) {
    return joined(words, " and ");
  }

  private static String joined(List<String> words, String beforeLast) {
    int last = words.size() - 1;
    return (last == 0 ? "" : String.join(", ", words.subList(0, last)) + beforeLast)
        + words.get(last);
  }

  /** One line with nothing in it that a terminal would act on. */
  public static String printable(String text) {
    return text.chars().allMatch(letter -> letter >= ' ' && letter <= '~')
        ? text
        : UNPRINTABLE.matcher(text).replaceAll(" ");
  }

  /** The known name with the fewest edits from the given one. */
  public static String nearest(String name, Collection<String> known) {
    String start = name.substring(0, Math.min(name.length(), QUOTED));
    LevenshteinDistance edits = LevenshteinDistance.getDefaultInstance();
    return Collections.min(known, Comparator.comparingInt(other -> edits.apply(start, other)));
  }

  /** An enum constant as users write it: {@code ALT_READS} is {@code alt-reads}. */
  public static String keyword(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /**
   * A name without case, spaces or punctuation, as columns and masks are matched by. What is part
   * of a comparison or a number stays, so that CADD&gt;20 and CADD&lt;20 differ.
   */
  public static String key(String name) {
    StringBuilder kept = new StringBuilder(name.length());
    for (int at = 0; at < name.length(); at = name.offsetByCodePoints(at, 1)) {
      int letter = name.codePointAt(at);
      int type = Character.getType(letter);
      char before = kept.isEmpty() ? ' ' : kept.charAt(kept.length() - 1);
      boolean inNumber =
          at + 1 < name.length()
              && Character.isDigit(name.charAt(at + 1))
              && ((letter == '.' && at > 0 && Character.isDigit(name.charAt(at - 1)))
                  || (letter == '-' && "<>=".indexOf(before) >= 0));
      if (letter == '≤' || letter == '≥') {
        kept.append(letter == '≤' ? "<=" : ">=");
      } else if (Character.isLetterOrDigit(letter)
          || type == Character.LETTER_NUMBER
          || type == Character.OTHER_NUMBER
          || "<>=+".indexOf(letter) >= 0
          || name.startsWith("!=", at)
          || inNumber) {
        kept.appendCodePoint(letter);
      }
    }
    return kept.toString().toLowerCase(Locale.ROOT);
  }
}
