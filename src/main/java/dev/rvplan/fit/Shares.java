package dev.rvplan.fit;

import java.io.Serializable;
import java.util.List;

/**
 * The weights of a follow-up's ancestries, in the pilot's order. Each list adds up to 1, and all
 * three are equal where the arms have the same mix.
 *
 * @param overall among all its people, which settles whether a variant counts as rare
 * @param tested in the information of a stratified test, which settles what the variant adds to
 *     that
 * @param controls among its controls
 */
public record Shares(List<Double> overall, List<Double> tested, List<Double> controls)
    implements Serializable {
  static Shares matched(List<Double> shares) {
    return new Shares(shares, shares, shares);
  }

  /** The mean of a value in each ancestry, under one of the lists of weights. */
  public static double mean(List<Double> weights, double[] byAncestry) {
    double sum = 0;
    for (int ancestry = 0; ancestry < byAncestry.length; ancestry++) {
      sum += weights.get(ancestry) * byAncestry[ancestry];
    }
    return sum;
  }
}
