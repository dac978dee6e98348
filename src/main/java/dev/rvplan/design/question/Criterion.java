package dev.rvplan.design.question;

/** What a search maximises. */
public enum Criterion {
  POWER,
  /** Power averaged over the fit's uncertainty. */
  ASSURANCE,
  /** The variants that the follow-up finds and the pilot lacks. */
  VARIANTS
}
