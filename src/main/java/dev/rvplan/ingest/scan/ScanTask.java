package dev.rvplan.ingest.scan;

import dev.rvplan.formats.Slice;
import java.io.Serializable;
import java.util.List;

/**
 * A slice of one of a pilot's files.
 *
 * @param file the file's place in the pilot's list
 * @param suspects for a second reading, where to look for repeated variants
 */
public record ScanTask(int file, String path, Slice slice, List<Span> suspects)
    implements Serializable {
  public ScanTask part(long from, long to) {
    return new ScanTask(file, path, slice.part(from, to), suspects);
  }
}
