package dev.rvplan.ingest.samples;

import dev.rvplan.common.Names;
import dev.rvplan.formats.SampleId;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The people of a sample sheet, each once and in the sheet's order, with their groups. */
public final class SheetGroups {
  /** FID and IID, joined by a line feed if there is an FID. */
  private final Names keys = new Names();

  private final IntArrayList groups = new IntArrayList();
  private final Names labels = new Names();

  private static String key(SampleId id) {
    return id.family().isEmpty() ? id.individual() : id.family() + "\n" + id.individual();
  }

  /** The group that the person had already; or null, if this row is their first. */
  @Nullable String add(SampleId id, String group) {
    int row = keys.intern(key(id));
    if (row < size()) {
      return group(row);
    }
    groups.add(labels.intern(group));
    return null;
  }

  int size() {
    return groups.size();
  }

  /** The person's row, or −1. */
  int rowOf(SampleId id) {
    return keys.indexOf(key(id));
  }

  SampleId id(int row) {
    String key = keys.get(row);
    int feed = key.indexOf('\n');
    return new SampleId(key.substring(0, Math.max(0, feed)), key.substring(feed + 1));
  }

  /** The groups, among them the empty one if anyone's is unknown. */
  List<String> labels() {
    return labels;
  }

  int label(int row) {
    return groups.getInt(row);
  }

  String group(int row) {
    return labels.get(label(row));
  }
}
