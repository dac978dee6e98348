package dev.rvplan.ingest.scan;

import dev.rvplan.common.Packed;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.ToIntFunction;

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
    add(site.block, site);
  }

  /** Adds a variant under another key than its block. */
  void add(int key, Site site) {
    Packed batch = open.computeIfAbsent(key, any -> start(file, offset, started++));
    site.writeTo(batch);
    if (batch.size() > BATCH_BYTES) {
      out.accept(key, batch.toBytes());
      open.remove(key);
    }
  }

  /** Deals a batch's variants into batches that keep its place in the files. */
  static void deal(byte[] encoded, ToIntFunction<Site> keys, BiConsumer<Integer, byte[]> out) {
    for (Batch batch : inOrder(List.of(encoded))) {
      Map<Integer, Packed> dealt = new TreeMap<>();
      while (batch.sites().hasMore()) {
        Site site = Site.readFrom(batch.sites());
        site.writeTo(
            dealt.computeIfAbsent(
                keys.applyAsInt(site), any -> start(batch.file(), batch.offset(), batch.number())));
      }
      dealt.forEach((key, part) -> out.accept(key, part.toBytes()));
    }
  }

  private static Packed start(int file, long offset, int number) {
    Packed batch = new Packed();
    batch.put(file);
    batch.put(offset);
    batch.put(number);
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
