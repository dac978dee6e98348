package dev.rvplan.fit.genes;

import dev.rvplan.pilot.Haplotypes;
import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The variants that the same masks hold. Every variant of a gene is in one cell, and a mask is a
 * sum of cells.
 *
 * @param id the {@link Haplotypes#masks} of its variants
 * @param masks one bit for each of the tested masks that holds it, which an assay can make fewer
 * @param fraction its part of its {@link RateClass}
 * @param holders all of the study's masks that hold it, the narrowest first. Those that hold the
 *     same variants stand together
 */
public record Cell(int id, int masks, double fraction, List<List<MaskSpec>> holders)
    implements Serializable {
  public boolean isIn(int mask) {
    return (masks >> mask & 1) == 1;
  }

  /** The cell where only the masks in these places are tested. */
  Cell among(List<Integer> tested) {
    int bits = 0;
    for (int mask = 0; mask < tested.size(); mask++) {
      bits |= isIn(tested.get(mask)) ? 1 << mask : 0;
    }
    return new Cell(id, bits, fraction, holders);
  }

  Cell with(UnaryOperator<MaskSpec> change) {
    return new Cell(
        id,
        masks,
        fraction,
        holders.stream().map(same -> same.stream().map(change).toList()).toList());
  }
}
