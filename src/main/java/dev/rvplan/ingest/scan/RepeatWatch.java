package dev.rvplan.ingest.scan;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Notes, in constant memory, where a scan may have met a variant twice. It remembers only the last
 * few hundred variants; one that lies before those is a suspect, to be settled by {@link Repeats}.
 */
final class RepeatWatch {
  private static final int REMEMBERED = 256;

  private final Map<String, Span> spans = new TreeMap<>();
  private final Map<String, Span> suspects = new TreeMap<>();
  private final long[] keys = new long[REMEMBERED];
  private final long[] positions = new long[REMEMBERED];
  private String contig = "";
  private long first;
  private long last;
  private long forgotten;
  private long seen;

  void note(long key, String onContig, long position) {
    if (!onContig.equals(contig)) {
      closeContig();
      contig = onContig;
      Span earlier = spans.get(contig);
      first = position;
      last = -1;
      forgotten = earlier == null ? -1 : earlier.last();
      seen = 0;
    }
    if (position <= forgotten || (position <= last && remembers(key))) {
      suspects.merge(contig, new Span(contig, position, position), Span::cover);
    }
    int slot = (int) (seen % REMEMBERED);
    forgotten = seen++ < REMEMBERED ? forgotten : Math.max(forgotten, positions[slot]);
    keys[slot] = key;
    positions[slot] = position;
    first = Math.min(first, position);
    last = Math.max(last, position);
  }

  private boolean remembers(long key) {
    for (int i = 0; i < Math.min(seen, REMEMBERED); i++) {
      if (keys[i] == key) {
        return true;
      }
    }
    return false;
  }

  private void closeContig() {
    if (seen > 0) {
      spans.merge(contig, new Span(contig, first, last), Span::cover);
    }
  }

  ScannedRange finish(ScanTask task) {
    closeContig();
    return new ScannedRange(
        new ScanTask(task.file(), task.path(), task.slice(), List.copyOf(suspects.values())),
        List.copyOf(spans.values()));
  }
}
