package dev.rvplan.transforms;

import dev.rvplan.ingest.Stage;
import dev.rvplan.ingest.StageJoin;
import dev.rvplan.ingest.StageStore;
import dev.rvplan.pilot.Pilot;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.beam.sdk.coders.ByteArrayCoder;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.VarIntCoder;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;

/** Reads the stages that are not yet stored, stores them, and joins all stages into one pilot. */
final class IngestStages extends PTransform<PBegin, PCollection<Pilot>> {
  private static final long serialVersionUID = 1L;
  private static final Coder<KV<Integer, byte[]>> BYTES = Step.keyed(ByteArrayCoder.of());

  private final List<Stage> stages;
  private final int ploidy;

  IngestStages(List<Stage> stages, int ploidy) {
    this.stages = List.copyOf(stages);
    this.ploidy = ploidy;
  }

  @Override
  public PCollection<Pilot> expand(PBegin begin) {
    PCollection<byte[]> start = Step.start(begin);
    List<Stage> fresh = stages.stream().filter(stage -> !stage.stored()).toList();
    PCollection<?> ready =
        fresh.isEmpty() ? start : Step.group(store(start, fresh), "AwaitAllParts");
    PCollection<KV<Integer, Integer>> blocks =
        Step.flatMap(
            ready,
            "ListBlocks",
            Step.keyed(VarIntCoder.of()),
            (any, out) ->
                IntStream.range(0, StageStore.OVERVIEW)
                    .forEach(block -> out.accept(KV.of(block, block))));
    PCollection<KV<Integer, byte[]>> parts =
        Step.flatMap(
            Step.group(blocks, "SpreadBlocks"),
            "JoinByVariant",
            BYTES,
            (block, out) ->
                out.accept(
                    KV.of(
                        0,
                        new StageJoin(stages, ploidy)
                            .joinBlock(
                                block.getKey(),
                                (genes, batch) ->
                                    out.accept(KV.of(ScanFn.GENES - genes, batch))))));
    PCollection<KV<Integer, byte[]>> joined =
        stages.get(0).source().regions().isEmpty()
            ? parts
            : IngestPilot.withLinkage(
                parts, batches -> new StageJoin(stages, ploidy).link(batches));
    return Step.map(
        Step.group(joined, "GatherBlocks"),
        "Assemble",
        RecordCoder.of(Pilot.class),
        all -> new StageJoin(stages, ploidy).assemble(all.getValue()));
  }

  private static PCollection<KV<Integer, Integer>> store(
      PCollection<byte[]> start, List<Stage> fresh) {
    List<OpenPilot> pilots = fresh.stream().map(stage -> new OpenPilot(stage.source())).toList();
    // Every part is written, also for a block in which the stage has no variant.
    PCollection<KV<Integer, byte[]>> empty =
        Step.flatMap(
            start,
            "EmptyParts",
            BYTES,
            (any, out) ->
                IntStream.range(0, fresh.size() * ScanFn.PARTS)
                    .forEach(key -> out.accept(KV.of(key, new byte[0]))));
    PCollection<KV<Integer, byte[]>> pieces =
        PCollectionList.of(IngestPilot.scan(start, pilots, true))
            .and(empty)
            .apply("AllPieces", Flatten.pCollections());
    return Step.flatMap(
        Step.group(pieces, "GroupByPart"),
        "Store",
        Step.keyed(VarIntCoder.of()),
        (part, out) -> {
          int stage = part.getKey() / ScanFn.PARTS;
          StageStore.write(
              pilots.get(stage).get(),
              fresh.get(stage).folder(),
              part.getKey() % ScanFn.PARTS,
              part.getValue());
          out.accept(KV.of(0, part.getKey()));
        });
  }
}
