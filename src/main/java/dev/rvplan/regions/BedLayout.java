package dev.rvplan.regions;

import dev.rvplan.common.Words;
import dev.rvplan.io.Row;
import dev.rvplan.io.TextTable;
import java.util.List;
import java.util.regex.Pattern;

/** BED: contig, start from 0, end left out, and a name. In BED12 only the blocks belong. */
final class BedLayout implements Layout {
  private static final Pattern LIST = Pattern.compile("\\d[\\d,]*");
  private static final int BLOCK_COUNT = 9;
  private static final int BLOCK_SIZES = 10;
  private static final int BLOCK_STARTS = 11;

  @Override
  public boolean fits(Row row) {
    return row.isNumber(1) && row.isNumber(2);
  }

  @Override
  public void add(Row row, Listing listing) {
    if (TextTable.isTotal(row)) {
      return;
    }
    int start = row.whole(1, "the start", 0, Integer.MAX_VALUE);
    int end = row.whole(2, "the end", 0, Integer.MAX_VALUE);
    if (end < start) {
      throw row.error(
          "the end, "
              + end
              + ", is before the start, "
              + start
              + "; in BED the start counts from 0 and the end is left out");
    }
    String contig = Listing.contig(row, 0);
    String name =
        row.cell(3).isEmpty() || row.cell(3).equals(".")
            ? row.cell(0) + ":" + (start + 1L) + "-" + end
            : row.cell(3);
    if (end == start) {
      listing.addEmpty(row);
    } else if (hasBlocks(row)) {
      Row sizes = list(row, BLOCK_SIZES);
      Row starts = list(row, BLOCK_STARTS);
      for (int block = 0; block < sizes.cells().size(); block++) {
        int from = starts.whole(block, "a block's start", 0, end - start);
        int size = sizes.whole(block, "a block's size", 0, end - start - from);
        if (size > 0) {
          listing.add(row, new Stretch(name, contig, start + from + 1L, start + from + size, ""));
        }
      }
    } else {
      listing.add(row, new Stretch(name, contig, start + 1L, end, ""));
    }
  }

  /** Other tools put numbers of their own in these columns, but no lists that start at 0. */
  private static boolean hasBlocks(Row row) {
    return row.isNumber(BLOCK_COUNT)
        && LIST.matcher(row.cell(BLOCK_SIZES)).matches()
        && LIST.matcher(row.cell(BLOCK_STARTS)).matches()
        && (row.cell(BLOCK_STARTS).contains(",")
            || (row.cell(BLOCK_COUNT).equals("1")
                && row.cell(BLOCK_STARTS).equals("0")
                && row.cell(5).matches("[-+.]")
                && row.isNumber(6)));
  }

  private static Row list(Row row, int column) {
    Row list = new Row(row.path(), row.line(), ',', List.of(row.cell(column).split(",", -1)));
    int count = row.whole(BLOCK_COUNT, "the number of blocks", 1, Integer.MAX_VALUE);
    if (list.cells().size() != count) {
      throw row.error(
          "the feature has "
              + count
              + " blocks, but lists "
              + Words.quote(row.cell(column))
              + "; give a size and a start for each, or keep only the first four columns");
    }
    return list;
  }
}
