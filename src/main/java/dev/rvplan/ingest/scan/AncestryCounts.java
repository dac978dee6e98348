package dev.rvplan.ingest.scan;

import dev.rvplan.formats.Calls;
import dev.rvplan.ingest.samples.Roster;
import java.util.Arrays;

/** Sums one record's alleles by ancestry, in the places of {@link Roster#cellOf}. */
final class AncestryCounts {
  private static final int[] NONE = new int[0];

  private final int[] sizes;

  /** People who are in no cohort go to an extra place. */
  private final int[] cellByColumn;

  private final boolean fillsMissing;

  AncestryCounts(Roster roster, int[] personByColumn, boolean fillsMissing) {
    this.fillsMissing = fillsMissing;
    sizes = roster.cellSizes();
    cellByColumn =
        sizes.length == 0
            ? NONE
            : Arrays.stream(personByColumn)
                .map(person -> person < 0 ? sizes.length : roster.cellOf(person))
                .toArray();
  }

  /** From genotypes; empty if the pilot has no ancestries. */
  int[] copies(Calls calls, int allele, boolean fold) {
    if (sizes.length == 0) {
      return NONE;
    }
    int[] copies = new int[sizes.length + 1];
    int[] called = new int[sizes.length + 1];
    for (int i = 0; i < calls.size(); i++) {
      int cell = cellByColumn[calls.column(i)];
      int own = calls.allele(i);
      copies[cell] += own == allele ? 1 : 0;
      called[cell] +=
          own == Calls.EXTRA
              ? 1
              : own == Calls.ABSENT || (own == Calls.MISSING && !fillsMissing) ? -1 : 0;
    }
    Arrays.setAll(called, cell -> cell < sizes.length ? called[cell] + 2 * sizes[cell] : 0);
    return folded(Arrays.copyOf(copies, sizes.length), called, fold);
  }

  /** From each population's allele counts. */
  int[] copies(int[] byPopulation, int[] called, boolean fold) {
    return sizes.length == 0
        ? NONE
        : folded(
            Arrays.copyOf(byPopulation, sizes.length), Arrays.copyOf(called, sizes.length), fold);
  }

  /** The minor allele is that of all ancestries together. */
  private static int[] folded(int[] copies, int[] called, boolean fold) {
    if (fold && 2L * Arrays.stream(copies).sum() > Arrays.stream(called).sum()) {
      Arrays.setAll(copies, cell -> called[cell] - copies[cell]);
    }
    return copies;
  }
}
