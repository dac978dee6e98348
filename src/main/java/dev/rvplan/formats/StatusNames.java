package dev.rvplan.formats;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * What the name of a column says of whether it holds statuses, in a sheet or a psam. Names are
 * given as keys.
 */
public final class StatusNames {
  /** In order of preference. */
  public static final List<String> USUAL =
      List.of(
          ("status casecontrol casestatus phenotype pheno pheno1 affected affection affectionstatus"
                  + " diseasestatus disease iscase case arm group cohort")
              .split(" "));

  /**
   * Columns that may hold nothing but 0, 1 and 2, and are no trait. UK Biobank's fields 31 and
   * 22001 are sexes.
   */
  private static final Pattern COVARIATE =
      Pattern.compile(
          "(genetic|reported|is)?(sex|gender|male|female)(atbirth)?|missing|pat|mat|sid"
              + "|(fat|mat|mot|father|mother|paternal|maternal)(id)?|pc\\d+|age|(participant)?p(31|22001)"
              + "|.*(batch|plate(?!let)|array|centre|center|ancestr|ethnic).*|site|(super|sub)?pop(ulation)?");

  private static final Pattern OF_CONTROLS =
      Pattern.compile("(is)?(controls?|ctrl|unaffected|healthy|noncase|notaffected)");

  private StatusNames() {}

  /** Whether it is a usual name that as often heads something else. */
  public static boolean isVague(String key) {
    return Set.of("arm", "group", "cohort").contains(key);
  }

  public static boolean isCovariate(String key) {
    return !USUAL.contains(key) && COVARIATE.matcher(key).matches();
  }

  /** Whether 1 or true would mean a control. */
  public static boolean marksControls(String key) {
    return OF_CONTROLS.matcher(key).matches();
  }
}
