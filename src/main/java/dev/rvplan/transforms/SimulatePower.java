package dev.rvplan.transforms;

import dev.rvplan.calling.Coverage;
import dev.rvplan.common.Api;
import dev.rvplan.common.Require;
import dev.rvplan.design.GeneCheck;
import dev.rvplan.design.Plan;
import dev.rvplan.design.Question;
import dev.rvplan.design.Testing;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.FittedGene;
import dev.rvplan.model.ArmDraws;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Design;
import dev.rvplan.model.Dispersion;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.Scenario;
import dev.rvplan.power.SimulatedPower;
import dev.rvplan.power.TestProcedure;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.StreamSupport;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the power of each plan's design by running a test on simulated studies.
 *
 * <pre>{@code
 * OptimizeDesign optimize = OptimizeDesign.evaluate(new Design(500, 500, 40));
 * PCollection<SimulatedPower> power =
 *     fit.apply(optimize).apply(optimize.simulated(10_000).withProcedure(study -> myTest(study)));
 * }</pre>
 *
 * <p>Each replicate has its own seed, so neither the runner nor its parallelism changes the result.
 * Simulated variants are unlinked. With regions, each replicate is of one gene, drawn from its
 * posterior, and the genes take turns. With ancestries, the people are those of the unstratified
 * design that has the same power.
 */
@Api
public final class SimulatePower
    extends PTransform<PCollection<Plan>, PCollection<SimulatedPower>> {
  private static final long serialVersionUID = 1L;
  private static final int LEAST_BATCH = 100;
  private static final int MOST_BATCHES = 256;

  /** A range of replicates, with what is needed to run them. */
  record Batch(
      String plan,
      CohortModel model,
      ArmDraws known,
      int ploidy,
      @Nullable Coverage coverage,
      AssociationTest test,
      Design design,
      @Nullable GeneCheck genes,
      int from,
      int to) {}

  private final Question question;
  private final @Nullable TestProcedure procedure;
  private final int replicates;
  private final long seed;

  SimulatePower(Question question, @Nullable TestProcedure procedure, int replicates, long seed) {
    Require.atLeast("the number of replicates", replicates, 1);
    this.question = question;
    this.procedure = procedure;
    this.replicates = replicates;
    this.seed = seed;
  }

  /** Runs a test of your own instead of the plan's. */
  public SimulatePower withProcedure(TestProcedure own) {
    return new SimulatePower(question, own, replicates, seed);
  }

  public SimulatePower withSeed(long other) {
    return new SimulatePower(question, procedure, replicates, other);
  }

  @Override
  public PCollection<SimulatedPower> expand(PCollection<Plan> plans) {
    PCollection<KV<Integer, Batch>> batches =
        Step.flatMap(
            plans,
            "ListReplicates",
            Step.keyed(RecordCoder.of(Batch.class)),
            (plan, out) ->
                Optional.ofNullable(plan.outcome())
                    .ifPresent(own -> list(plan, own.mix().equivalent(own.design()), out)));
    PCollection<KV<String, SimulatedPower>> counts =
        Step.flatMap(
            Step.group(batches, "SpreadReplicates"),
            "Simulate",
            KvCoder.of(StringUtf8Coder.of(), RecordCoder.of(SimulatedPower.class)),
            (group, out) ->
                group.getValue().forEach(batch -> out.accept(KV.of(batch.plan(), run(batch)))));
    return Step.map(
        Step.group(counts, "GatherReplicates"),
        "Add",
        RecordCoder.of(SimulatedPower.class),
        parts ->
            StreamSupport.stream(parts.getValue().spliterator(), false)
                .reduce(SimulatedPower::plus)
                .orElseThrow());
  }

  private void list(Plan plan, Design design, Consumer<KV<Integer, Batch>> out) {
    Fit fit = plan.fit();
    Scenario scenario = question.testing().scenario(fit);
    List<FittedGene> genes = question.genes().among(fit.genes());
    String id = UUID.randomUUID().toString();
    int size = Math.max(LEAST_BATCH, replicates / MOST_BATCHES + 1);
    for (int from = 0; from < replicates; from += size) {
      int to = Math.min(replicates, from + size);
      out.accept(
          KV.of(
              from,
              new Batch(
                  id,
                  scenario.model(),
                  scenario.known(),
                  fit.ploidy(),
                  fit.coverage(),
                  plan.ownTest(question.testing().test()),
                  design,
                  genes.isEmpty() ? null : GeneCheck.of(fit, genes, from, to, replicates),
                  from,
                  to)));
    }
  }

  private SimulatedPower run(Batch batch) {
    Testing testing = question.testing();
    GeneCheck genes = batch.genes();
    if (genes != null) {
      return genes.run(testing, batch.test(), procedure, batch.design(), seed);
    }
    Scenario scenario =
        new Scenario(
            batch.model(),
            testing.protocol().adapted(batch.ploidy(), batch.coverage()),
            batch.known(),
            Dispersion.NONE);
    return SimulatedPower.run(
        scenario.sampler(batch.design(), 1),
        procedure != null ? procedure : batch.test().procedure(scenario, batch.design()),
        seed,
        batch.from(),
        batch.to());
  }
}
