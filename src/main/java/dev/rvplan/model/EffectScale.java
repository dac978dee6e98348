package dev.rvplan.model;

import dev.rvplan.numerics.Special;
import java.util.EnumSet;
import java.util.Locale;

/**
 * How users give the size of an effect. {@link Effect} keeps every size as a factor that is 1 for
 * no effect, so that effects add up, reverse and are traced in one way.
 */
public enum EffectScale {
  ODDS_RATIO("odds ratio"),
  RELATIVE_RISK("relative risk"),

  /** A carrier's risk. Its factor is the relative risk. */
  PENETRANCE("penetrance"),

  /** The share of the cases that a gene explains. */
  CASE_SHARE("share of cases"),

  /** Standard deviations of a measured trait. Its factor is e^β. */
  BETA("beta");

  /** The factor of a gene that explains all cases, less 1. */
  private static final double ALL_CASES = 1e4;

  private final String words;

  EffectScale(String words) {
    this.words = words;
  }

  public String words() {
    return words;
  }

  /** Its name as a study key or a column. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The size of a factor, for a disease of some prevalence. */
  public double size(double factor, double prevalence) {
    return switch (this) {
      case ODDS_RATIO, RELATIVE_RISK -> factor;
      case PENETRANCE -> Math.min(1, factor * prevalence);
      case CASE_SHARE -> Special.clamp((factor - 1) / ALL_CASES, 0, 1);
      case BETA -> Math.log(factor);
    };
  }

  /** The reverse. */
  public double factor(double size, double prevalence) {
    return switch (this) {
      case ODDS_RATIO, RELATIVE_RISK -> size;
      case PENETRANCE -> size / prevalence;
      case CASE_SHARE -> 1 + size * ALL_CASES;
      case BETA -> Math.exp(size);
    };
  }

  /** The odds ratio of a factor. No risk passes 1, where the odds ratio is all but infinite. */
  public double oddsRatio(double factor, double prevalence) {
    return this == RELATIVE_RISK || this == PENETRANCE
        ? factor * (1 - prevalence) / Math.max(1e-9, 1 - factor * prevalence)
        : factor;
  }

  /** Whether the two are one for a rare disease. */
  public boolean isAlike(EffectScale other) {
    return this == other || EnumSet.of(this, other).equals(EnumSet.of(ODDS_RATIO, RELATIVE_RISK));
  }
}
