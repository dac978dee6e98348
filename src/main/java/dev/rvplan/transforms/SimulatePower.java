package dev.rvplan.transforms;

import dev.rvplan.common.Api;
import dev.rvplan.common.Require;
import dev.rvplan.design.Plan;
import dev.rvplan.design.genes.StudyCheck;
import dev.rvplan.design.question.Question;
import dev.rvplan.power.SimulatedPower;
import dev.rvplan.power.TestProcedure;
import org.apache.beam.sdk.coders.VarIntCoder;
import org.apache.beam.sdk.transforms.PTransform;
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
 * posterior, and the genes take turns. With ancestries, each has its own people and frequencies,
 * and the collapsing and burden tests are run stratum by stratum. Where the arms' mixes differ, any
 * other test sees one table that has the strata's information.
 */
@Api
public final class SimulatePower
    extends PTransform<PCollection<Plan>, PCollection<SimulatedPower>> {
  private static final long serialVersionUID = 1L;
  private static final int LEAST_BATCH = 100;
  private static final int MOST_BATCHES = 256;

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
    int size = Math.max(LEAST_BATCH, replicates / MOST_BATCHES + 1);
    return new ForkJoin<>(
            "Simulate",
            VarIntCoder.of(),
            RecordCoder.of(StudyCheck.class),
            RecordCoder.of(SimulatedPower.class),
            (String key, StudyCheck studies) -> studies.run(question.testing(), procedure, seed))
        .apply(
            plans,
            "ListReplicates",
            (plan, out) -> out.accept(0, StudyCheck.of(plan, question, replicates, size)),
            RecordCoder.of(SimulatedPower.class),
            (any, runs, out) -> runs.stream().reduce(SimulatedPower::plus).ifPresent(out));
  }
}
