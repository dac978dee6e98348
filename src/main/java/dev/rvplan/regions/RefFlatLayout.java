package dev.rvplan.regions;

import dev.rvplan.io.Row;

/** UCSC's refFlat, the gene file of rvtests, which takes a gene to be its transcripts' spans. */
final class RefFlatLayout implements Layout {
  @Override
  public boolean fits(Row row) {
    return row.cells().size() >= 11
        && row.cell(3).matches("[-+]")
        && row.isNumber(4)
        && row.isNumber(5);
  }

  @Override
  public void add(Row row, Listing listing) {
    int start = row.whole(4, "the transcript's start", 0, Integer.MAX_VALUE - 1);
    int end = row.whole(5, "the transcript's end", start + 1, Integer.MAX_VALUE);
    listing.add(row, new Stretch(row.cell(0), Listing.contig(row, 2), start + 1L, end, ""));
  }
}
