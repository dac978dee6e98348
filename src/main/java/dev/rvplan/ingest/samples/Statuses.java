package dev.rvplan.ingest.samples;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.model.Arm;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The ways in which sample sheets say who is a case. */
final class Statuses {
  private static final Set<String> CASES = Set.of("case", "cases", "affected", "true", "yes", "y");
  private static final Set<String> CONTROLS =
      Set.of("control", "controls", "ctrl", "unaffected", "false", "no", "n");
  private static final Set<String> UNKNOWN =
      Set.of(
          "", "na", "n/a", "#n/a", "nan", ".", "-", "-9", "-9.0", "?", "unknown", "missing", "none",
          "null");
  private static final Pattern CODE = Pattern.compile("([012])([.,]0+)?");

  private final boolean plink;

  /** Settles whether 1 is a case or a control, from all the values of a column. */
  Statuses(Collection<String> values, String coding, String place, List<Warning> warnings) {
    Set<Integer> codes =
        values.stream().map(Statuses::code).filter(code -> code >= 0).collect(Collectors.toSet());
    String remedy =
        "--status-coding, or pilot.status_coding in a study, to binary (1 case, 0 control) or plink"
            + " (2 case, 1 control, 0 unknown)";
    if (coding.isEmpty() && codes.size() == 1 && !codes.contains(2)) {
      throw BadInputException.at(
          place,
          "every status is " + codes.iterator().next() + ", which is ambiguous; set " + remedy);
    }
    if (coding.isEmpty() && codes.contains(0) && codes.contains(2)) {
      warnings.add(
          new Warning(
              "status-coding",
              place
                  + ": the statuses include both 0 and 2, which is ambiguous. They were read as in"
                  + " PLINK; to be sure, set "
                  + remedy
                  + "."));
    }
    plink = coding.isEmpty() ? codes.contains(2) : coding.equals("plink");
  }

  private Statuses(boolean plink) {
    this.plink = plink;
  }

  static Optional<Arm> named(String word) {
    String lower = word.toLowerCase(Locale.ROOT);
    return CASES.contains(lower)
        ? Optional.of(Arm.CASES)
        : CONTROLS.contains(lower) ? Optional.of(Arm.CONTROLS) : Optional.empty();
  }

  static boolean isUnknown(String value) {
    return UNKNOWN.contains(value.toLowerCase(Locale.ROOT));
  }

  static boolean isStatus(String value) {
    return named(value).isPresent() || code(value) >= 0;
  }

  /** Whether some values are known, and all of those are statuses. */
  static boolean areStatuses(Collection<String> values) {
    return values.stream().anyMatch(Statuses::isStatus)
        && values.stream().allMatch(value -> isStatus(value) || isUnknown(value));
  }

  /** Whether a word can mean only cases or controls. N and NO may be populations. */
  static boolean namesArm(String word) {
    return named(word).isPresent() && !word.matches("(?i)y|n|yes|no|true|false");
  }

  /** Whether two columns put anyone in different arms. */
  static boolean disagree(List<String> first, List<String> second) {
    Statuses one = new Statuses(usesTwo(first));
    Statuses other = new Statuses(usesTwo(second));
    return IntStream.range(0, first.size())
        .anyMatch(
            row ->
                one.arm(first.get(row))
                    .flatMap(arm -> other.arm(second.get(row)).filter(that -> that != arm))
                    .isPresent());
  }

  private static boolean usesTwo(List<String> values) {
    return values.stream().anyMatch(value -> code(value) == 2);
  }

  /** The number that a status is, or −1. */
  static int code(String value) {
    Matcher code = CODE.matcher(value);
    return code.matches() ? Integer.parseInt(code.group(1)) : -1;
  }

  /** The arm that a status stands for; empty if it is unknown, or no status. */
  Optional<Arm> arm(String value) {
    int code = code(value) - (plink ? 1 : 0);
    return code == 0 || code == 1
        ? Optional.of(code == 1 ? Arm.CASES : Arm.CONTROLS)
        : named(value);
  }

  /** The cohort that a status stands for, or the empty string if the status is unknown. */
  String cohort(String value, Function<String, BadInputException> errors) {
    if (isUnknown(value) || (plink && code(value) == 0)) {
      return "";
    }
    return arm(value)
        .orElseThrow(
            () ->
                errors.apply(
                    "the status "
                        + Words.quote(value)
                        + " is neither a case nor a control; write case or control, affected or"
                        + " unaffected, 1 or 0, or PLINK's 2 or 1, and NA where it is unknown"))
        .label();
  }
}
