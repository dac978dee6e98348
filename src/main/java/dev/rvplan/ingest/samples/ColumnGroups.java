package dev.rvplan.ingest.samples;

import dev.rvplan.common.Names;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The group of each of a file's samples that has one. */
final class ColumnGroups {
  private final List<String> labels;
  private final int[] byColumn;

  ColumnGroups(List<String> labels, int columns) {
    this.labels = labels;
    byColumn = new int[columns];
    Arrays.fill(byColumn, -1);
  }

  void set(int column, int label) {
    byColumn[column] = label;
  }

  boolean has(int column) {
    return byColumn[column] >= 0;
  }

  int label(int column) {
    return byColumn[column];
  }

  /** The columns that have a group. */
  IntStream columns() {
    return IntStream.range(0, byColumn.length).filter(this::has);
  }

  /** Takes these columns' groups away, and returns those that had one. */
  int[] remove(IntPredicate unwanted) {
    int[] removed = columns().filter(unwanted).toArray();
    Arrays.stream(removed).forEach(column -> byColumn[column] = -1);
    return removed;
  }

  /** The groups that anyone is in, sorted. */
  SortedSet<String> present() {
    BitSet used = new BitSet();
    columns().forEach(column -> used.set(byColumn[column]));
    return used.stream().mapToObj(labels::get).collect(Collectors.toCollection(TreeSet::new));
  }

  /** For a column that has a group, its place in a list, or −1. */
  IntUnaryOperator placeIn(List<String> groups) {
    int[] places = labels.stream().mapToInt(Names.of(groups)::indexOf).toArray();
    return column -> places[byColumn[column]];
  }
}
