package dev.rvplan.simulate;

import dev.rvplan.model.Design;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Studies with genotypes that a test has fixed. */
public final class Studies {
  private Studies() {}

  /** Diploid people with these copies of each variant, placed by the rule of p-values.R. */
  public static SimulatedStudy of(Design design, int[] inCases, int[] inControls) {
    int[] draws = {2 * design.cases(), 2 * design.controls()};
    long[] states = {20_121, 20_121};
    return new SimulatedStudy(
        new int[] {design.cases(), design.controls()},
        List.of(),
        2,
        IntStream.range(0, inCases.length)
            .mapToObj(
                j ->
                    new SimulatedVariant(
                        new int[] {inCases[j], inControls[j]},
                        0,
                        new int[][] {
                          placed(states, 0, inCases[j], draws[0]),
                          placed(states, 1, inControls[j], draws[1])
                        },
                        draws,
                        2,
                        null))
            .toList(),
        null);
  }

  private static int[] placed(long[] states, int arm, int copies, int draws) {
    BitSet taken = new BitSet();
    while (taken.cardinality() < copies) {
      states[arm] = states[arm] * 48_271 % Integer.MAX_VALUE;
      taken.set((int) (states[arm] % draws));
    }
    return taken.stream().toArray();
  }
}
