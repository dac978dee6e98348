package dev.rvplan.regions;

import dev.rvplan.io.Row;

/** One kind of region file. An instance reads one file, and may remember its earlier rows. */
interface Layout {
  /** Whether a row looks like one of this kind. */
  boolean fits(Row row);

  /** Enters a row, or refuses it. */
  void add(Row row, Listing listing);

  /** Enters what had to wait for the end of the file. */
  default void finish(Listing listing) {}
}
