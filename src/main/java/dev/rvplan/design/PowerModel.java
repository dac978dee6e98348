package dev.rvplan.design;

import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Design;
import dev.rvplan.model.Effect;

/** A study's power at any design, under one set of assumptions. All its values are probits. */
interface PowerModel {

  /** A quick number that rises with calibrated power, also where that rounds to 1. */
  double rank(Design design);

  /**
   * The rate at which the study rejects.
   *
   * @param brief whether it is for a curve, or one of many scenarios
   * @param held whether the test is held to its level, which gives calibrated power
   */
  double probit(Design design, boolean brief, boolean held);

  /** Makes the brief values that follow agree with the reported one at this design. */
  default void anchorAt(Design design) {}

  /** That rate in one outcome of what is known only by its distribution, for an interval. */
  default double realised(Design design) {
    return probit(design, true, false);
  }

  /** The rate for unlinked variants, and with genes their mean: what simulation shows. */
  double unlinked(Design design);

  /** The studies behind a reported power; 0 if it is not simulated. */
  int simulatedStudies(Design design);

  PowerModel withKind(String test);

  /**
   * The same population under an assumed effect; other masks' log odds ratios change in proportion.
   */
  PowerModel with(Effect effect);

  /** The same test under another model of both arms, in place of a fitted one. */
  PowerModel with(CohortModel arms);
}
