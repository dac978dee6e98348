package dev.rvplan.transforms;

import dev.rvplan.common.Api;
import dev.rvplan.design.Plan;
import dev.rvplan.design.Planner;
import dev.rvplan.design.RegionPower;
import dev.rvplan.design.genes.GeneBlock;
import dev.rvplan.design.genes.GeneRows;
import dev.rvplan.design.question.Question;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.genes.FittedGene;
import dev.rvplan.model.Design;
import dev.rvplan.study.Study;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.coders.VarIntCoder;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.jspecify.annotations.Nullable;

/**
 * Gives every gene of a study its power, and its frequency in each mask, at one design. Blocks of
 * genes are spread over the workers.
 *
 * <pre>{@code
 * PCollection<KV<String, RegionPower>> genes =
 *     pipeline
 *         .apply(IngestPilot.of(study))
 *         .apply(FitModel.of(study))
 *         .apply(EvaluateGenes.of(study, new Design(40_000, 40_000, 30)));
 * }</pre>
 *
 * <p>The key is the gene's name. A fit without regions gives no element.
 */
@Api
public final class EvaluateGenes
    extends PTransform<PCollection<Fit>, PCollection<KV<String, RegionPower>>> {
  private static final long serialVersionUID = 1L;

  private final Question question;
  private final Design design;

  private EvaluateGenes(Question question, Design design) {
    this.question = question;
    this.design = design;
  }

  /** Uses the study's test, masks and calling rule, and this design in place of its own. */
  public static EvaluateGenes of(Study study, Design design) {
    return new EvaluateGenes(OptimizeDesign.questionOf(study), design);
  }

  @Override
  public PCollection<KV<String, RegionPower>> expand(PCollection<Fit> fits) {
    return byBlocks(VarIntCoder.of(), question)
        .each(
            FitModel.refit(fits, question.testing().test().rarity()),
            "ListBlocks",
            (fit, out) -> out.accept(0, Planner.blocks(fit, question, design)),
            KvCoder.of(StringUtf8Coder.of(), RecordCoder.of(RegionPower.class)),
            (rows, out) -> rows.all().forEach(row -> out.accept(KV.of(row.region(), row))));
  }

  /**
   * Searches under each fit, and completes the plan with the powers of its genes.
   *
   * @param forReport whether the plan's fit may go without the genes' haplotypes
   */
  static PCollection<Plan> afterSearch(
      PCollection<Fit> fits, Question question, boolean forReport) {
    return byBlocks(RecordCoder.of(Plan.class), question)
        .apply(
            fits,
            "Search",
            (fit, out) -> {
              Planner.Draft draft = Planner.draft(fit, question);
              out.accept(forReport ? draft.plan().forReport() : draft.plan(), draft.blocks());
            },
            RecordCoder.of(Plan.class),
            (plan, blocks, out) ->
                out.accept(
                    plan.with(blocks.stream().flatMap(rows -> rows.all().stream()).toList())));
  }

  private static <H> ForkJoin<H, GeneBlock, Rows> byBlocks(Coder<H> heads, Question question) {
    return new ForkJoin<>(
        "EvaluateGenes",
        heads,
        RecordCoder.of(GeneBlock.class),
        RecordCoder.of(Rows.class),
        new Worker(question));
  }

  /** The rows of one block's genes. */
  record Rows(List<RegionPower> all) {}

  /** Keeps what one block has worked out for the next of the same study. */
  private static final class Worker implements ForkJoin.Work<GeneBlock, Rows> {
    private static final long serialVersionUID = 1;

    private final Question question;
    private transient @Nullable String study;
    private transient @Nullable List<GeneRows> threads;

    Worker(Question question) {
      this.question = question;
    }

    @Override
    public Rows on(String key, GeneBlock block) {
      if (threads == null || !key.equals(study) || threads.get(0).isFull()) {
        study = key;
        // On two cores the DirectRunner keeps to one thread for a small file, whose genes may still
        // be many.
        int count = Runtime.getRuntime().availableProcessors() == 2 ? 2 : 1;
        threads = Stream.generate(() -> new GeneRows(block, question)).limit(count).toList();
      }
      List<FittedGene> genes = block.fit().genes().genes();
      RegionPower[] rows = new RegionPower[genes.size()];
      AtomicInteger next = new AtomicInteger();
      threads.parallelStream()
          .forEach(
              own -> {
                for (int gene = next.getAndIncrement();
                    gene < rows.length;
                    gene = next.getAndIncrement()) {
                  rows[gene] = own.of(genes.get(gene));
                }
              });
      return new Rows(List.of(rows));
    }
  }
}
