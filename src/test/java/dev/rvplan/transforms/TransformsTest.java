package dev.rvplan.transforms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rvplan.calling.CallingRule;
import dev.rvplan.calling.Protocol;
import dev.rvplan.common.BadInputException;
import dev.rvplan.design.Plan;
import dev.rvplan.design.Planner;
import dev.rvplan.design.question.Depths;
import dev.rvplan.design.question.Goal;
import dev.rvplan.design.question.Question;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.FitSettings;
import dev.rvplan.fit.Fitter;
import dev.rvplan.fit.FixedParameters;
import dev.rvplan.fit.ModelSpec;
import dev.rvplan.fit.PilotDepth;
import dev.rvplan.forecast.FollowUp;
import dev.rvplan.forecast.Forecast;
import dev.rvplan.forecast.Forecaster;
import dev.rvplan.model.BetaProcess;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Design;
import dev.rvplan.model.Drift;
import dev.rvplan.model.Effect;
import dev.rvplan.numerics.Variates;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.Spectrum;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.SimulatedPower;
import dev.rvplan.power.TestProcedure;
import dev.rvplan.simulate.Scenario;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Scenarios;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.metrics.MetricNameFilter;
import org.apache.beam.sdk.metrics.MetricsFilter;
import org.apache.beam.sdk.testing.CoderProperties;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.values.PCollection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** These run with the DirectRunner's checks of immutability and encoding on. */
class TransformsTest {
  private static final CohortModel MODEL =
      CohortModel.hierarchical(new BetaProcess(8, 5, 0.55), 200, 100, 150, 100);

  @TempDir Path folder;

  @Test
  void ingestSharesALargeFileTakesBackRepeatsAndPublishesMetrics() throws IOException {
    Vcf vcf = Vcf.random(1, 300, 2500, true);
    vcf.records().addAll(List.copyOf(vcf.records().subList(100, 110)));
    Path file = vcf.write(folder.resolve("a.vcf"));
    Pilot expected = Pilots.count(file);
    assertThat(Files.size(file)).isGreaterThan(3 << 20);
    assertThat(expected.records().get("duplicate")).isPositive();
    Pipeline pipeline = Pipeline.create();
    PAssert.that(pipeline.apply(IngestPilot.from(file.toString()))).containsInAnyOrder(expected);
    PipelineResult result = pipeline.run();
    result.waitUntilFinish();
    Function<String, Long> counter =
        name ->
            result
                .metrics()
                .queryMetrics(
                    MetricsFilter.builder()
                        .addNameFilter(MetricNameFilter.named("rvplan", name))
                        .build())
                .getCounters()
                .iterator()
                .next()
                .getCommitted();
    assertThat(counter.apply("records_read")).isEqualTo(2510);
    assertThat(counter.apply("skipped_failed_filter"))
        .isEqualTo(expected.records().get("failed_filter"));
  }

  @Test
  void aSpectrumTableGoesThroughTheSameTransform() throws IOException {
    Pipeline pipeline = Pipeline.create();
    PAssert.that(
            pipeline.apply(
                IngestPilot.from(
                        Files.writeString(
                                folder.resolve("t"),
                                "cohort draws k variants\nx 10 1 5\ny 10 2 3\n")
                            .toString())
                    .withArms("y", "x")))
        .containsInAnyOrder(
            Pilot.of(
                Spectrum.of("cases", 10, Map.of(2, 3.0)),
                Spectrum.of("controls", 10, Map.of(1, 5.0))));
    pipeline.run().waitUntilFinish();
  }

  @Test
  void badInputFailsThePipelineWithItsMessage() throws IOException {
    Pipeline pipeline = Pipeline.create();
    pipeline.apply(
        IngestPilot.from(Vcf.of(2).snv(1, "0/1").write(folder.resolve("a.vcf")).toString()));
    assertThatThrownBy(() -> pipeline.run().waitUntilFinish())
        .satisfies(
            failure ->
                assertThat(BadInputException.findIn(failure).orElseThrow())
                    .contains("a.vcf, line 9, record 1:1"));
  }

  @Test
  void fitAndPredictServeSeveralPilotsOfOnesOwn() {
    List<Pilot> pilots =
        IntStream.of(1, 2)
            .mapToObj(
                seed ->
                    Pilot.of(
                        Scenarios.drawSpectrum(
                            "all", new BetaProcess(24, 12, 0.5), 200, 0.8, new Variates(seed, 0))))
            .toList();
    CallingRule rule = CallingRule.altReads(3, 0.01, 0.2);
    FitSettings settings =
        FitSettings.of(new ModelSpec.Independent(FixedParameters.NONE, FixedParameters.NONE))
            .withReading(rule, new PilotDepth(9, ""));
    Pipeline pipeline = Pipeline.create();
    PCollection<Forecast> forecasts =
        pipeline
            .apply(Create.of(pilots).withCoder(RecordCoder.of(Pilot.class)))
            .apply(FitModel.independent().withPilotDepth(rule, 9))
            .apply(PredictFollowUp.ofPeople(500).atDepth(rule, 30).upToCopies(2));
    PAssert.that(forecasts)
        .containsInAnyOrder(
            pilots.stream()
                .map(
                    pilot ->
                        Forecaster.eachCohort(
                            new Fitter(pilot, settings).fitAll(),
                            new FollowUp(0, 500, Protocol.PAPER.withCalling(rule), 30, 2)))
                .toList());
    pipeline.run().waitUntilFinish();
  }

  @Test
  void simulatedPowerDependsOnTheSeedAloneAndTakesAnyTest() {
    Design design = new Design(40, 60, 38);
    AssociationTest test = AssociationTest.burden(2, 0.05);
    TestProcedure own = study -> study.variants().size() % 2 == 0;
    Scenario scenario = Scenarios.of(MODEL, Protocol.PAPER);
    OptimizeDesign optimize = OptimizeDesign.evaluate(design).withTest(test);
    Pipeline pipeline = Pipeline.create();
    PCollection<Plan> plan =
        pipeline
            .apply(Create.of(Fit.of(MODEL)).withCoder(RecordCoder.of(Fit.class)))
            .apply(optimize);
    PAssert.that(plan.apply("Planned", optimize.simulated(450).withSeed(9)))
        .containsInAnyOrder(
            SimulatedPower.run(
                scenario.sampler(design, 1), test.procedure(scenario, design), 9, 0, 450));
    PAssert.that(plan.apply("Own", optimize.simulated(450).withProcedure(own)))
        .containsInAnyOrder(SimulatedPower.run(scenario.sampler(design, 1), own, 1, 0, 450));
    pipeline.run().waitUntilFinish();
  }

  @Test
  void codersAreDeterministicAndLoseNothing() throws Exception {
    Pilot pilot = Pilots.count(Pilots.simulate(folder, MODEL, 30, 30, 1, 1));
    FitSettings settings =
        FitSettings.of(
            new ModelSpec.Assumed(
                FixedParameters.NONE, new Effect(2, 0.3, 0.1, 0.2, 0.001, true, Drift.NONE)));
    Supplier<Plan> plan =
        () ->
            Planner.plan(
                new Fitter(pilot, settings).fitAll(),
                Question.of(new Goal.Given(50, 50), Depths.of(List.of(40.0))));
    CoderProperties.coderDecodeEncodeEqual(RecordCoder.of(Pilot.class), pilot);
    CoderProperties.coderDecodeEncodeEqual(RecordCoder.of(Plan.class), plan.get());
    CoderProperties.coderDeterministic(RecordCoder.of(Plan.class), plan.get(), plan.get());
    CoderProperties.coderSerializable(RecordCoder.of(Plan.class));
  }
}
