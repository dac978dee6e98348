package dev.rvplan.transforms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import dev.rvplan.calling.CallingRule;
import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.design.Cost;
import dev.rvplan.design.Plan;
import dev.rvplan.design.Planner;
import dev.rvplan.fit.CohortFit;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.Fitter;
import dev.rvplan.forecast.CohortForecast;
import dev.rvplan.forecast.Forecast;
import dev.rvplan.model.BetaProcess;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Design;
import dev.rvplan.model.Drift;
import dev.rvplan.model.Effect;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.Spectrum;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.study.Study;
import dev.rvplan.study.SweepPoint;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Pipelines;
import dev.rvplan.testing.Scenarios;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.values.PCollection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Each option of the Java API against the study file that says the same, or against plain facts.
 */
class OptionsTest {
  private static final CallingRule CALLER = CallingRule.altReads(3, 0.01, 0);
  private static final String CALLING =
      "calling: {rule: alt-reads, min_reads: 3, error_rate: 0.01}\n";
  private static final String PILOT =
      "pilot: {genotypes: pilot.vcf, samples: samples.tsv}\n" + CALLING;
  private static final Design DESIGN = new Design(150, 150, 12);
  private static final String GIVEN = "design: {cases: 150, controls: 150, depth: 12}\n";
  private static final BetaProcess BASE = new BetaProcess(8, 5, 0.55);
  @TempDir Path folder;

  private <T> T result(Function<Pipeline, PCollection<T>> build) throws IOException {
    Pipeline pipeline = Pipelines.create();
    Handoff<T> result = new Handoff<>(build.apply(pipeline), folder.toString());
    pipeline.run().waitUntilFinish();
    return result.take();
  }

  private Plan plan(Pilot pilot, FitModel fit, OptimizeDesign optimize) throws IOException {
    return result(
        pipeline ->
            pipeline
                .apply(Create.of(pilot).withCoder(RecordCoder.of(Pilot.class)))
                .apply(fit)
                .apply(optimize));
  }

  private Plan plan(CohortModel model, OptimizeDesign optimize) throws IOException {
    return result(
        pipeline ->
            pipeline
                .apply(Create.of(Fit.of(model)).withCoder(RecordCoder.of(Fit.class)))
                .apply(optimize));
  }

  private Study study(String text) throws IOException {
    return Study.read(Files.writeString(folder.resolve("study.yaml"), text).toString());
  }

  private Plan planOf(Pilot pilot, String text) throws IOException {
    SweepPoint point = study(text).only();
    return Planner.bare(new Fitter(pilot, point.fit()).fitAll(), point.question());
  }

  /** The effect is strongest on the rarest alleles, so the excess depends on the MAC. */
  private Pilot pilot() throws IOException {
    CohortModel model = new Effect(1.4, 1, 0, 0, 0.002, true, Drift.NONE).on(RateMeasure.of(BASE));
    return Pilots.count(Pilots.simulate(folder, model, 80, 80, 1, 1));
  }

  @Test
  void theFitIsMeasuredOnTheVariantsThatTheTestCounts() throws IOException {
    Pilot pilot = pilot();
    Plan fromJava =
        plan(
            pilot,
            FitModel.hierarchical(),
            OptimizeDesign.evaluate(DESIGN)
                .withTest(AssociationTest.burden(10, 1e-4))
                .withCalling(CALLER));
    Plan fromFile = planOf(pilot, PILOT + GIVEN + "test: {max_copies: 10, level: 1.0e-4}");
    Fit onSingletons = planOf(pilot, PILOT + GIVEN).fit();
    assertThat(fromJava.fit().excessRatio())
        .isEqualTo(fromFile.fit().excessRatio())
        .isNotEqualTo(onSingletons.excessRatio());
    assertThat(fromJava.fit().dispersion())
        .isEqualTo(fromFile.fit().dispersion())
        .isNotEqualTo(onSingletons.dispersion());
    assertThat(fromJava.power()).isEqualTo(fromFile.power());
  }

  @Test
  void anAssumedEffectOnNewVariantsForATargetPower() throws IOException {
    Pilot pilot = pilot();
    FitModel fit = FitModel.assumingEffect(1.5, 0.4, 0.02);
    OptimizeDesign all =
        OptimizeDesign.forPower(0.8, Cost.of(0, 50, 4))
            .withTest(AssociationTest.burden(1, 0.01))
            .withCalling(CALLER)
            .withDepths(8, 16, 4);
    Plan onNew = plan(pilot, fit, all.onNewVariants());
    Plan fromFile =
        planOf(
            pilot,
            PILOT
                + """
                effect: {odds_ratio: 1.5, causal_fraction: 0.4, prevalence: 0.02}
                test: {level: 0.01, variants: new}
                cost: {per_sample: 50, per_depth: 4}
                design: {power: 0.8, depth: {min: 8, max: 16, step: 4}}
                """);
    assertThat(onNew.outcome()).isEqualTo(fromFile.outcome());
    assertThat(onNew.goalMet()).isTrue();
    assertThat(onNew.power().orElseThrow().estimate()).isBetween(0.8, 0.82);
    assertThat(onNew.cost().orElseThrow())
        .isGreaterThan(plan(pilot, fit, all).cost().orElseThrow());
  }

  @Test
  void eachTestIsTheOneThatAStudyFileNames() throws IOException {
    String rest =
        "model: {base: {mass: 1, concentration: 5, discount: 0.5}, effect: {odds_ratio: 2}}\n"
            + GIVEN;
    Map<String, AssociationTest> tests =
        Map.of(
            "kind: collapsing", AssociationTest.collapsing(0.01, 0.05),
            "kind: firth, max_copies: 3, sides: 1",
                AssociationTest.firth(0.01, 0.05).withMaxCopies(3).withSides(1),
            "kind: score, max_frequency: 0.001", AssociationTest.score(0.001, 0.05),
            "kind: score, weights: none", AssociationTest.score(0.01, 0.05).unweighted(),
            "kind: skat, sides: 1", AssociationTest.skat(0.01, 0.05).withSides(1),
            "kind: skat-o, collapse_copies: 10",
                AssociationTest.skatO(0.01, 0.05).withCollapsedCopies(10));
    for (Map.Entry<String, AssociationTest> test : tests.entrySet()) {
      assertThat(study(rest + "test: {" + test.getKey() + "}").only().question().testing().test())
          .isEqualTo(test.getValue());
    }
    Plan plan =
        plan(
            Scenarios.effect(new BetaProcess(3e-4, 1e9, 0.5), 10, 1, 0),
            OptimizeDesign.evaluate(new Design(2000, 100_000, 200))
                .withTest(AssociationTest.firth(0.01, 2.5e-6)));
    assertThat(plan.power().orElseThrow().estimate()).isCloseTo(0.7839, within(0.005));
  }

  @Test
  void groupsComeFromAnyColumnAndGrowByAFactor() throws IOException {
    Path file =
        Vcf.of(4)
            .snv(1, "0/1 0/0 0/0 0/0")
            .snv(2, "0/1 1/1 0/0 0/1")
            .snv(3, "0/0 0/0 0/0 0/1")
            .write(folder.resolve("a.vcf"));
    Path sheet =
        Files.writeString(
            folder.resolve("s.tsv"), "sample\tsite\ns1\tnorth\ns2\tnorth\ns3\tnorth\ns4\tsouth\n");
    Forecast forecast =
        result(
            pipeline ->
                pipeline
                    .apply(
                        IngestPilot.from(file.toString())
                            .withSamples(sheet.toString())
                            .groupedBy("site"))
                    .apply(FitModel.independent())
                    .apply(PredictFollowUp.byFactor(3)));
    assertThat(forecast.fit().cohorts().stream().map(CohortFit::observed))
        .containsExactly(
            Spectrum.of("north", 6, Map.of(1, 1.0, 3, 1.0)),
            Spectrum.of("south", 2, Map.of(1, 2.0)));
    assertThat(forecast.cohorts().stream().map(CohortForecast::furtherDraws))
        .containsExactly(12L, 4L);
    assertThatThrownBy(() -> PredictFollowUp.byFactor(0.5))
        .hasMessageContaining("includes the pilot");
  }

  @Test
  void javaAndStudyFilesAreHeldToTheSameRules() throws IOException {
    CohortModel separate = CohortModel.independent(BASE.withMass(10), BASE);
    String model =
        "model: {cases: {mass: 10, concentration: 5, discount: 0.55}, controls: {mass: 8,"
            + " concentration: 5, discount: 0.55}}\n";
    String inJava =
        BadInputException.findIn(
                catchThrowable(
                    () ->
                        plan(
                            separate,
                            OptimizeDesign.evaluate(DESIGN)
                                .withTest(AssociationTest.burden(1, 0.05)))))
            .orElseThrow();
    assertThatThrownBy(() -> study(model + GIVEN + "test: {kind: burden}"))
        .hasMessageEndingWith("line 3: " + inJava);

    Plan harmless = plan(separate, OptimizeDesign.evaluate(DESIGN).onNewVariants());
    assertThat(harmless.power()).isEqualTo(plan(separate, OptimizeDesign.evaluate(DESIGN)).power());
    Warning warning = harmless.warnings().get(0);
    assertThat(warning.code()).isEqualTo("settings-conflict");
    assertThatThrownBy(() -> study(model + GIVEN + "test: {variants: new}"))
        .hasMessageEndingWith(warning.message().replaceFirst("\\.$", ""));
  }
}
