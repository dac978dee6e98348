package dev.rvplan.ingest;

import dev.rvplan.io.Packed;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/** Packs one scan's variants by genomic block, so that a shuffle moves few large elements. */
final class SiteBatches {
  private static final int BATCH_BYTES = 1 << 18;

  /** A batch, with where its variants came from, and a cursor at the first of them. */
  record Batch(int file, long offset, int number, Packed sites) {}

  private final int file;
  private final long offset;
  private final BiConsumer<Integer, byte[]> out;
  private final Map<Integer, Packed> open = new TreeMap<>();
  private int started;

  SiteBatches(ScanTask task, BiConsumer<Integer, byte[]> out) {
    this(task.file(), task.slice().from(), out);
  }

  SiteBatches(int file, long offset, BiConsumer<Integer, byte[]> out) {
    this.file = file;
    this.offset = offset;
    this.out = out;
  }

  void add(Site site) {
    Packed batch = open.computeIfAbsent(site.block, block -> start());
    site.writeTo(batch);
    if (batch.size() > BATCH_BYTES) {
      out.accept(site.block, batch.toBytes());
      open.remove(site.block);
    }
  }

  private Packed start() {
    Packed batch = new Packed();
    batch.put(file);
    batch.put(offset);
    batch.put(started++);
    return batch;
  }

  void finish() {
    open.forEach((block, batch) -> out.accept(block, batch.toBytes()));
  }

  static List<Batch> inOrder(Iterable<byte[]> encoded) {
    List<Batch> batches = new ArrayList<>();
    for (byte[] bytes : encoded) {
      Packed in = new Packed(bytes);
      if (in.hasMore()) {
        batches.add(new Batch(in.nextInt(), in.nextLong(), in.nextInt(), in));
      }
    }
    batches.sort(
        Comparator.comparingInt(Batch::file)
            .thenComparingLong(Batch::offset)
            .thenComparingInt(Batch::number));
    return batches;
  }
}
