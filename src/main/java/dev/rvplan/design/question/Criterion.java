package dev.rvplan.design.question;

/** What a search maximises. */
public enum Criterion {
  POWER,
  /** Power averaged over the fit's uncertainty. */
  ASSURANCE,
  /** The variants that the follow-up finds and the pilot lacks. */
  VARIANTS,
  /** The genes that become significant, given the effects that earlier results show. */
  DISCOVERIES;

  /** Whether the design is chosen before its power is looked at. */
  public boolean isNoPower() {
    return this == VARIANTS || this == DISCOVERIES;
  }
}
