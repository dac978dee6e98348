package dev.rvplan.transforms;

import static java.util.Objects.requireNonNull;

import dev.rvplan.common.Api;
import dev.rvplan.design.GeneBlock;
import dev.rvplan.design.Plan;
import dev.rvplan.design.Planner;
import dev.rvplan.design.Question;
import dev.rvplan.design.RegionPower;
import dev.rvplan.fit.Fit;
import dev.rvplan.model.Design;
import dev.rvplan.study.Study;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.StreamSupport;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.StringUtf8Coder;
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

  /** A plan on its way, a block of its genes to do, or the rows of a block that is done. */
  record Work(
      String plan,
      int index,
      @Nullable Plan draft,
      @Nullable GeneBlock block,
      List<RegionPower> rows) {}

  private static final Coder<KV<String, Work>> CODER =
      KvCoder.of(StringUtf8Coder.of(), RecordCoder.of(Work.class));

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
    return Step.flatMap(
        evaluate(
            Step.flatMap(
                fits,
                "ListBlocks",
                CODER,
                (fit, out) -> list(null, Planner.blocks(fit, question, design), out)),
            question),
        "ListGenes",
        KvCoder.of(StringUtf8Coder.of(), RecordCoder.of(RegionPower.class)),
        (done, out) -> done.getValue().rows().forEach(row -> out.accept(KV.of(row.region(), row))));
  }

  /**
   * Searches under each fit, and completes the plan with the powers of its genes.
   *
   * @param forReport whether the plan's fit may go without the genes' haplotypes
   */
  static PCollection<Plan> afterSearch(
      PCollection<Fit> fits, Question question, boolean forReport) {
    PCollection<KV<String, Work>> listed =
        Step.flatMap(
            fits,
            "Search",
            CODER,
            (fit, out) -> {
              Planner.Draft draft = Planner.draft(fit, question);
              list(forReport ? draft.plan().forReport() : draft.plan(), draft.blocks(), out);
            });
    return Step.map(
        Step.group(evaluate(listed, question), "GatherGenes"),
        "Complete",
        RecordCoder.of(Plan.class),
        keyed -> {
          List<Work> all =
              StreamSupport.stream(keyed.getValue().spliterator(), false)
                  .sorted(Comparator.comparingInt(Work::index))
                  .toList();
          Plan plan = requireNonNull(all.get(0).draft());
          return plan.with(all.stream().flatMap(work -> work.rows().stream()).toList());
        });
  }

  private static void list(
      @Nullable Plan draft, List<GeneBlock> blocks, Consumer<KV<String, Work>> out) {
    String id = UUID.randomUUID().toString();
    out.accept(KV.of(id, new Work(id, -1, draft, null, List.of())));
    for (int index = 0; index < blocks.size(); index++) {
      out.accept(KV.of(id + "/" + index, new Work(id, index, null, blocks.get(index), List.of())));
    }
  }

  private static PCollection<KV<String, Work>> evaluate(
      PCollection<KV<String, Work>> listed, Question question) {
    return Step.spread(
        listed,
        "EvaluateGenes",
        work -> work.block() == null,
        keyed -> {
          Work work = keyed.getValue();
          return KV.of(
              work.plan(),
              new Work(
                  work.plan(),
                  work.index(),
                  null,
                  null,
                  requireNonNull(work.block()).powers(question)));
        });
  }
}
