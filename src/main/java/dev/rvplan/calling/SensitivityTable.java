package dev.rvplan.calling;

import dev.rvplan.common.Require;
import dev.rvplan.common.Words;
import java.util.List;

/**
 * A laboratory's own measurements of φ against depth, joined by straight lines. Below the first
 * depth the line runs to zero at depth zero; above the last, φ is taken to rise no further.
 *
 * @param depths in increasing order
 */
public record SensitivityTable(List<Double> depths, List<Double> sensitivities)
    implements CallingRule {
  public SensitivityTable {
    depths = List.copyOf(depths);
    sensitivities = List.copyOf(sensitivities);
    Require.atLeast("the number of depths", depths.size(), 1);
  }

  @Override
  public double callProbability(double depth) {
    double lastDepth = 0;
    double last = 0;
    for (int i = 0; i < depths.size(); i++) {
      if (depth <= depths.get(i) && depths.get(i) > lastDepth) {
        return last
            + (sensitivities.get(i) - last) * (depth - lastDepth) / (depths.get(i) - lastDepth);
      }
      lastDepth = depths.get(i);
      last = sensitivities.get(i);
    }
    return last;
  }

  @Override
  public String describe() {
    return "with the sensitivity measured at "
        + depths.size()
        + " depths from "
        + Words.rough(depths.get(0))
        + "x to "
        + Words.rough(depths.get(depths.size() - 1))
        + "x";
  }
}
