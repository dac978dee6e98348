package dev.rvplan.transforms;

import dev.rvplan.common.BadInputException;
import dev.rvplan.formats.Slice;
import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.ingest.scan.FilterOutcome;
import dev.rvplan.ingest.scan.ScanTask;
import dev.rvplan.ingest.scan.Scans;
import dev.rvplan.ingest.scan.Tally;
import dev.rvplan.io.Storage;
import java.util.List;
import org.apache.beam.sdk.io.range.OffsetRange;
import org.apache.beam.sdk.metrics.Metrics;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.splittabledofn.RestrictionTracker;
import org.apache.beam.sdk.values.KV;

/**
 * Reads slices of files. It is splittable by byte offset, so workers can share one VCF, BCF or
 * PLINK file without an index. The key of an element is the number of its pilot or stage.
 */
@DoFn.BoundedPerElement
final class ScanFn extends DoFn<KV<Integer, ScanTask>, KV<Integer, byte[]>> {
  /** The namespace of rvplan's Beam counters. */
  static final String METRICS = "rvplan";

  /** The key of the first block of genes; the others count down from it. */
  static final int GENES = -2;

  private static final long serialVersionUID = 1L;
  private static final long LEAST_PIECE_BYTES = 1L << 20;

  /** An object store fetches a megabyte or so past the end of each piece. */
  private static final long LEAST_REMOTE_PIECE_BYTES = 32L << 20;

  private static final long MOST_PIECE_BYTES = 128L << 20;
  private static final int PIECES = 24;

  private final List<PerProcess<PilotFiles>> pilots;
  private final boolean packs;

  /**
   * With {@code packs}, variants come out in batches under twice the stage's number, and tallies
   * under the next key. Otherwise they come in one tally under key 0, and those of genes also in
   * batches, under the keys below {@link #GENES}.
   */
  ScanFn(List<PerProcess<PilotFiles>> pilots, boolean packs) {
    this.pilots = List.copyOf(pilots);
    this.packs = packs;
  }

  /**
   * The bytes of one piece: enough to pay for opening the file, and few enough to share it evenly.
   */
  private static long pieceBytes(ScanTask task) {
    Slice slice = task.slice();
    long bytes = slice.to() - slice.from();
    long floor = Storage.isLocal(task.path()) ? LEAST_PIECE_BYTES : LEAST_REMOTE_PIECE_BYTES;
    return Math.max(
        Math.max(floor, slice.leastPiece()), Math.min(MOST_PIECE_BYTES, bytes / PIECES + 1));
  }

  /** The restriction counts pieces, each of which is claimed whole before it is read. */
  @GetInitialRestriction
  public OffsetRange pieces(@Element KV<Integer, ScanTask> element) {
    Slice slice = element.getValue().slice();
    return new OffsetRange(0, (slice.to() - slice.from() - 1) / pieceBytes(element.getValue()) + 1);
  }

  @SplitRestriction
  public void split(@Restriction OffsetRange range, OutputReceiver<OffsetRange> out) {
    range.split(1, 1).forEach(out::output);
  }

  @ProcessElement
  public void process(
      @Element KV<Integer, ScanTask> element,
      RestrictionTracker<OffsetRange, Long> tracker,
      OutputReceiver<KV<Integer, byte[]>> out,
      PipelineOptions options) {
    Slice slice = element.getValue().slice();
    int first = 2 * element.getKey();
    try {
      for (long piece = tracker.currentRestriction().getFrom(); tracker.tryClaim(piece); piece++) {
        long from = slice.from() + piece * pieceBytes(element.getValue());
        ScanTask task =
            element
                .getValue()
                .part(from, from + Math.min(slice.to() - from, pieceBytes(element.getValue())));
        PilotFiles pilot = pilots.get(element.getKey()).get();
        Tally tally =
            packs
                ? Scans.pack(pilot, task, batch -> out.output(KV.of(first, batch)))
                : Scans.count(
                    pilot, task, (block, batch) -> out.output(KV.of(GENES - block, batch)));
        out.output(KV.of(packs ? first + 1 : 0, tally.toBytes()));
        publish(tally);
      }
    } catch (BadInputException e) {
      throw Step.withoutRetries(e, options);
    }
  }

  private static void publish(Tally tally) {
    Metrics.counter(METRICS, FilterOutcome.RECORDS_READ.key())
        .inc(tally.get(FilterOutcome.RECORDS_READ));
    for (FilterOutcome outcome : FilterOutcome.values()) {
      if (outcome.isSkip() && tally.get(outcome) > 0) {
        Metrics.counter(METRICS, "skipped_" + outcome.key()).inc(tally.get(outcome));
      }
    }
  }
}
