package dev.rvplan.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rvplan.calling.CallingRule;
import dev.rvplan.calling.Protocol;
import dev.rvplan.common.BadInputException;
import dev.rvplan.fit.arms.FixedDrift;
import dev.rvplan.fit.arms.SharedFit;
import dev.rvplan.fit.genes.GeneSettings;
import dev.rvplan.fit.genes.RegionShrinkage;
import dev.rvplan.fit.spectrum.SpectrumPrior;
import dev.rvplan.forecast.CohortForecast;
import dev.rvplan.forecast.FollowUp;
import dev.rvplan.forecast.Forecaster;
import dev.rvplan.ingest.PilotSource;
import dev.rvplan.model.Arm;
import dev.rvplan.model.BetaProcess;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Draws;
import dev.rvplan.numerics.BootstrapIntervals;
import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.Variates;
import dev.rvplan.pilot.Cohort;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.Spectrum;
import dev.rvplan.simulate.Population;
import dev.rvplan.simulate.SimulatedStudy;
import dev.rvplan.simulate.SimulatedVariant;
import dev.rvplan.simulate.StudySampler;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Reference;
import dev.rvplan.testing.Scenarios;
import dev.rvplan.testing.Shared;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitTest {
  private static final FitSettings EACH =
      FitSettings.of(new ModelSpec.Independent(FixedParameters.NONE, FixedParameters.NONE));
  private static final FitSettings SHARED =
      FitSettings.of(
          new ModelSpec.Hierarchical(FixedParameters.NONE, FixedDrift.NONE, FixedDrift.NONE));
  private static final BetaProcess BASE = new BetaProcess(60, 6, 0.6);

  @TempDir Path folder;

  private static Fit estimate(Pilot pilot, FitSettings settings) {
    return new Fitter(pilot, settings).estimate();
  }

  @ParameterizedTest
  @CsvSource({"1000, 4, 0.2, 30", "600, 12, 0.5, 27", "3000, 0.1, 0.5, 34"})
  void aKnownProcessIsRecoveredFromAPilotReadAtLowDepth(
      double mass, double concentration, double discount, double depth) {
    CallingRule rule = Protocol.PAPER.calling();
    Pilot pilot =
        Pilot.of(
            Scenarios.drawSpectrum(
                "all",
                new BetaProcess(mass, concentration, discount),
                1500,
                rule.callProbability(depth),
                new Variates(1, 0)));
    CohortFit fit =
        estimate(pilot, EACH.withReading(rule, new PilotDepth(depth, "depth"))).cohorts().get(0);
    assertThat(fit.singleProcess().mass()).isCloseTo(mass, withinPercentage(8));
    assertThat(fit.singleProcess().concentration())
        .isCloseTo(concentration, within(0.1 + 0.15 * concentration));
    assertThat(fit.singleProcess().discount()).isCloseTo(discount, within(0.015));
    assertThat(fit.measure().components()).hasSize(1);
    assertThat(estimate(pilot, EACH).cohorts().get(0).singleProcess().mass())
        .as("without allowing for the depth")
        .isLessThan(0.85 * mass);
  }

  @Test
  void parameterIntervalsCoverTheTruth() {
    long covered =
        IntStream.range(0, 40)
            .parallel()
            .filter(
                seed -> {
                  CohortFit fit =
                      new Fitter(
                              Pilot.of(
                                  Scenarios.drawSpectrum(
                                      "all", BASE, 300, 1, new Variates(seed, 0))),
                              EACH.withMethod(SpectrumPrior.SINGLE_PROCESS, 40, seed))
                          .fitAll()
                          .cohorts()
                          .get(0);
                  return BootstrapIntervals.percentiles(
                          fit.singleProcess().discount(),
                          fit.paperCopies().stream()
                              .mapToDouble(copy -> copy.components().get(0).discount())
                              .toArray())
                      .covers(0.6);
                })
            .count();
    assertThat(covered).isGreaterThanOrEqualTo(35);
  }

  @Test
  void givenParametersStayAsTheyAre() {
    Pilot pilot =
        Pilot.of(
            Scenarios.drawSpectrum("cases", BASE, 500, 1, new Variates(1, 0)),
            Scenarios.drawSpectrum("controls", BASE, 500, 1, new Variates(2, 0)));
    Fit fit =
        estimate(
            pilot,
            FitSettings.of(
                new ModelSpec.Independent(
                    new FixedParameters(null, 6.0, 0.6), new FixedParameters(60.0, null, null))));
    BetaProcess cases = fit.cohorts().get(0).measure().components().get(0);
    assertThat(cases).isEqualTo(BASE.withMass(cases.mass()));
    assertThat(cases.mass()).isCloseTo(60, withinPercentage(5));
    assertThat(fit.cohorts().get(1).measure().mass()).isEqualTo(60);
  }

  @ParameterizedTest
  @CsvSource({
    "200, 100, 150, 150",
    "150, 100, 80, 320",
    "1.5e12, 1e12, 100, 300",
    "1e12, 1e12, 150, 150"
  })
  void aPlantedRatioAndDriftAreRecovered(double a, double b, int cases, int controls)
      throws IOException {
    Fit fit =
        estimate(
            Pilots.count(
                Pilots.simulate(
                    folder, CohortModel.hierarchical(BASE, a, b, b, b), cases, controls, 0.8, 1)),
            SHARED.withReading(depth -> 0.8, new PilotDepth(1, "depth")));
    SharedFit shared = fit.requireArms().shared();
    assertThat(shared.ratio().estimate()).isCloseTo(a / b, withinPercentage(12));
    assertThat(shared.precision().estimate()).isCloseTo(b, withinPercentage(30));
    assertThat(shared.pinned()).isNotEmpty();
    assertThat(fit.cohort(Cohort.POOLED).orElseThrow().measure().mass())
        .isCloseTo(BASE.mass(), withinPercentage(15));
    assertThat(Pilots.codes(fit.warnings()))
        .containsExactlyElementsOf(
            // What was planted moves the common variants too, as a difference in ancestry would.
            a == b
                ? List.of("no-excess")
                : b < 1e12 ? List.of("arms-drift", "arms-ancestry") : List.of("arms-ancestry"));
  }

  @Test
  void missingCallsDoNotBiasTheFit() throws IOException {
    PilotSource source =
        Pilots.simulate(
            folder, Scenarios.effect(new BetaProcess(300, 6, 0.6), 1, 1, 0), 60, 60, 1, 1);
    Fit complete = estimate(Pilots.count(source), SHARED);
    Random random = new Random(1);
    Path vcf = Path.of(source.files().get(0));
    Files.write(
        vcf,
        Files.readAllLines(vcf).stream()
            .map(
                line -> {
                  // Sites differ in their call rates, and the cases lose more.
                  double lost = line.startsWith("#") ? 0 : 0.7 * random.nextDouble();
                  String[] cells = line.split("\t");
                  IntStream.range(9, cells.length)
                      .filter(i -> random.nextDouble() < (i < 69 ? lost : lost / 2))
                      .forEach(i -> cells[i] = "./.");
                  return String.join("\t", cells);
                })
            .toList());
    Fit gapped = estimate(Pilots.count(source), SHARED);
    ToDoubleFunction<Fit> forecast =
        fit ->
            fit.cohort(Cohort.POOLED)
                .orElseThrow()
                .measure()
                .expected(Draws.of(2000, 1), Draws.NONE, 1)
                .variants();
    assertThat(forecast.applyAsDouble(gapped))
        .isCloseTo(forecast.applyAsDouble(complete), withinPercentage(3));
    assertThat(gapped.excessRatio().orElseThrow().estimate())
        .isCloseTo(complete.excessRatio().orElseThrow().estimate(), withinPercentage(3));
    assertThat(Pilots.codes(gapped.warnings())).contains("missingness-differs");
    assertThat(gapped.cohort(Cohort.POOLED).orElseThrow().observed().variants())
        .isLessThan(0.9 * complete.cohort(Cohort.POOLED).orElseThrow().observed().variants());
  }

  @Test
  void faultsOfASpectrumAreNamed() {
    Function<Map<Integer, Double>, List<String>> codes =
        ktons -> Pilots.codes(estimate(Pilot.of(Spectrum.of("all", 200, ktons)), EACH).warnings());
    assertThat(codes.apply(Map.of(1, 5000.0))).contains("fit-boundary");
    assertThat(codes.apply(Map.of(1, 9.0, 2, 3.0, 7, 1.0))).contains("few-variants");
    assertThat(
            codes.apply(
                IntStream.range(1, 200).boxed().collect(Collectors.toMap(k -> k, k -> 300.0))))
        .contains("singletons-removed");
    assertThat(codes.apply(Map.of(1, 3000.0, 2, 20.0, 9, 4000.0, 40, 2000.0))).contains("poor-fit");
    assertThatThrownBy(() -> codes.apply(Map.of()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("nothing can be fitted");
  }

  @Test
  void anOutlierAndUnequalDepthsAreNamedAndDepthCanBeMeasured() throws IOException {
    Vcf vcf = Vcf.of(40);
    IntStream.range(0, 1200)
        .forEach(
            site ->
                vcf.record(
                    "1 "
                        + (site + 1)
                        + " A C PASS . GT:DP "
                        + IntStream.range(0, 40)
                            .mapToObj(
                                person ->
                                    (person == (site < 800 ? site % 40 : 3) ? "0/1:" : "0/0:")
                                        + (person < 20 ? 10 : 20) * (1 + site % 2))
                            .collect(Collectors.joining(" "))));
    Path sheet =
        Files.write(
            folder.resolve("sheet"),
            IntStream.rangeClosed(1, 40)
                .mapToObj(i -> "s" + i + (i <= 20 ? " case" : " control"))
                .toList());
    Pilot pilot = Pilots.count(Pilots.withSheet(vcf.write(folder.resolve("a.vcf")), sheet));
    Fit fit =
        estimate(
            pilot,
            new FitSettings(
                EACH.spec(),
                Protocol.PAPER.withCalling(CallingRule.altReads(3, 0, 0)),
                false,
                true,
                List.of(new PilotDepth(PilotDepth.MEASURED, "depth")),
                EACH.rarity(),
                SpectrumPrior.DEFAULT,
                0,
                1,
                GeneSettings.NONE));
    assertThat(fit.warnings().toString()).contains("outlying-people", "s4 (420)", "depth-differs");
    assertThat(fit.coverage().cv()).isCloseTo(Math.sqrt(118.75 - 22.5) / 22.5, within(1e-9));
    assertThat(fit.cohorts().get(0).draws().callProbability())
        .isCloseTo(
            CallingRule.altReads(3, 0, fit.coverage().cv()).callProbability(22.5), within(1e-9));
  }

  @Test
  void variantsSeenAgainAgreeWithSimulation() {
    SimulatedStudy study =
        new StudySampler(
                Population.of(
                    Scenarios.effect(new BetaProcess(300, 6, 0.6), 1, 1, 0), List.of(), 1),
                new int[] {50, 200},
                Scenarios.PERFECT,
                1,
                1,
                List.of())
            .draw(new Variates(1, 0));
    List<SimulatedVariant> known =
        study.variants().stream().filter(variant -> variant.copies(Arm.CASES) > 0).toList();
    Pilot pilot =
        Pilot.of(
            Spectrum.of(
                "all",
                100,
                known.stream()
                    .collect(
                        Collectors.groupingBy(
                            variant -> variant.copies(Arm.CASES),
                            Collectors.summingDouble(variant -> 1)))));
    CohortForecast forecast =
        Forecaster.eachCohort(
                new Fitter(pilot, EACH).fitAll(), new FollowUp(0, 200, Protocol.PAPER, 0, 1))
            .cohorts()
            .get(0);
    assertThat(forecast.seenAgain().estimate())
        .isCloseTo(
            known.stream().filter(variant -> variant.copies(Arm.CONTROLS) > 0).count(),
            withinPercentage(3));
    assertThat(forecast.newVariants().covers(study.variants().size() - known.size())).isTrue();
  }

  @Test
  void regionsAreShrunkTowardsTheirSizesAndAnEmptyOneKeepsAShare() {
    double[] counts =
        IntStream.rangeClosed(0, 50).mapToDouble(i -> i == 50 ? 0 : 4 + i % 5 * 4).toArray();
    RegionShrinkage fit =
        RegionShrinkage.of(
            counts, RegionShrinkage.Sizes.exact(Arrays.stream(counts).map(any -> 1000)));
    assertThat(fit.mean(50)).isBetween(1.0, fit.mean(0));
    assertThat(fit.mean(4)).isBetween(13.0, 19.0);
    assertThat(IntStream.rangeClosed(0, 50).mapToDouble(fit::mean).sum())
        .isCloseTo(600, withinPercentage(0.1));
  }

  @Test
  void theDefaultFitForecastsRealGenomesBetterThanItsPeers() throws IOException {
    Path reference = Shared.data("1kg-panel.tsv").resolveSibling("../reference");
    Fit fit = estimate(Pilots.count(reference.resolve("backtest-spectra.tsv")), EACH);
    double[] errors =
        Reference.parse(Files.readString(reference.resolve("backtest-truth.tsv"))).stream()
            .mapToDouble(
                row -> {
                  CohortFit cohort = fit.cohort(row.text("cohort")).orElseThrow();
                  return Math.abs(
                      cohort
                                  .measure()
                                  .expected(
                                      Draws.of(row.whole("further_draws"), 1), cohort.draws(), 1)
                                  .variants()
                              / row.number("new_variants")
                          - 1);
                })
            .sorted()
            .toArray();
    assertThat(Special.quantiles(errors, 0.5)[0]).isLessThan(0.12);
  }
}
