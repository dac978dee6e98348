package dev.rvplan.ingest.scan;

import dev.rvplan.common.Packed;
import dev.rvplan.formats.Slice;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * What one scan covered.
 *
 * @param task the slice that was read, with the spans in which it may have repeated itself
 * @param spans the first and last variant on each contig
 */
record ScannedRange(ScanTask task, List<Span> spans) {
  static final Comparator<ScannedRange> FILE_ORDER =
      Comparator.<ScannedRange>comparingInt(range -> range.task().file())
          .thenComparingLong(range -> range.task().slice().from());

  void writeTo(Packed out) {
    out.put(task.file());
    out.put(task.path());
    out.put(task.slice().from());
    out.put(task.slice().to());
    out.put(task.slice().firstRecord());
    for (List<Span> list : List.of(task.suspects(), spans)) {
      out.put(list.size());
      for (Span span : list) {
        out.put(span.contig());
        out.put(span.first());
        out.put(span.last());
      }
    }
  }

  static ScannedRange readFrom(Packed in) {
    ScanTask task =
        new ScanTask(
            in.nextInt(),
            in.nextString(),
            new Slice(in.nextLong(), in.nextLong(), in.nextInt(), false),
            spans(in));
    return new ScannedRange(task, spans(in));
  }

  private static List<Span> spans(Packed in) {
    List<Span> spans = new ArrayList<>();
    for (int left = in.nextInt(); left > 0; left--) {
      spans.add(new Span(in.nextString(), in.nextLong(), in.nextLong()));
    }
    return spans;
  }
}
