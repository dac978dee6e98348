package dev.rvplan.regions;

import dev.rvplan.io.Row;

/** Picard's interval list: contig, first and last base from 1, strand and name. */
final class IntervalListLayout implements Layout {

  @Override
  public boolean fits(Row row) {
    return row.cells().size() == 5
        && row.isNumber(1)
        && row.isNumber(2)
        && row.cell(3).matches("[-+]")
        && !row.isNumber(4);
  }

  @Override
  public void add(Row row, Listing listing) {
    int first = row.whole(1, "the start", 1, Integer.MAX_VALUE);
    int last = row.whole(2, "the end", first, Integer.MAX_VALUE);
    String name =
        row.cell(4).isEmpty() || row.cell(4).equals(".")
            ? row.cell(0) + ":" + first + "-" + last
            : row.cell(4);
    listing.add(row, new Stretch(name, Listing.contig(row, 0), first, last, ""));
  }
}
