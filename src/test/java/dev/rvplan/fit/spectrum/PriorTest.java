package dev.rvplan.fit.spectrum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rvplan.calling.Protocol;
import dev.rvplan.common.Interval;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.FitSettings;
import dev.rvplan.fit.Fitter;
import dev.rvplan.fit.FixedParameters;
import dev.rvplan.fit.ModelSpec;
import dev.rvplan.forecast.FollowUp;
import dev.rvplan.forecast.Forecast;
import dev.rvplan.forecast.Forecaster;
import dev.rvplan.formats.SpectrumFile;
import dev.rvplan.model.Arm;
import dev.rvplan.model.BetaProcess;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Draws;
import dev.rvplan.model.Drift;
import dev.rvplan.model.ExpectedSpectrum;
import dev.rvplan.model.FrequencyNodes;
import dev.rvplan.model.HierarchicalModel;
import dev.rvplan.model.IndependentModel;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.model.VariantClass;
import dev.rvplan.numerics.Variates;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.Spectrum;
import dev.rvplan.simulate.Population;
import dev.rvplan.simulate.StudySampler;
import dev.rvplan.testing.Coalescent;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Scenarios;
import dev.rvplan.testing.Shared;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PriorTest {
  private static final FitSettings EACH =
      FitSettings.of(new ModelSpec.Independent(FixedParameters.NONE, FixedParameters.NONE));

  private static Fit fit(Spectrum spectrum, SpectrumPrior prior, int replicates) {
    return new Fitter(Pilot.of(spectrum), EACH.withMethod(prior, replicates, 1)).fitAll();
  }

  private static Forecast forecast(Fit fit, double factor) {
    return Forecaster.eachCohort(fit, new FollowUp(factor, 0, Protocol.PAPER, 0, 1));
  }

  private static double newVariants(Fit fit, double factor) {
    return forecast(fit, factor).cohorts().get(0).newVariants().estimate();
  }

  private static Spectrum gnomad(String cohort) {
    return Pilots.count(Shared.data("gnomad-synonymous-spectra.tsv"))
        .cohort(cohort)
        .orElseThrow()
        .spectrum();
  }

  /** A band's variants have Beta(1, q) frequencies, so that its counts are beta-binomial. */
  @Property(tries = 60, seed = "14")
  void aBandsCountsHaveTheirClosedFormsOnAnyGrid(
      @ForAll @DoubleRange(min = 0, max = 18) double logShape,
      @ForAll @IntRange(min = 2, max = 2_000_000) int draws) {
    double shape = Math.exp(logShape);
    ExpectedSpectrum found =
        RateMeasure.of(BetaProcess.band(1000, shape)).expected(Draws.of(draws, 1), Draws.NONE, 1);
    double seen = 1000.0 * draws / (draws + shape);
    assertThat(found.variants()).isCloseTo(seen, withinPercentage(0.05));
    assertThat(found.ktons(1)).isCloseTo(seen * shape / (draws + shape - 1), withinPercentage(0.1));
  }

  @Test
  void bothSamplersDrawBandsAsTheQuadratureCountsThem() {
    RateMeasure measure = VariantClass.SYNONYMOUS.spectrum();
    ExpectedSpectrum expected = measure.expected(Draws.of(4000, 1), Draws.NONE, 2);
    for (CohortModel model :
        List.of(
            new IndependentModel(measure, measure),
            HierarchicalModel.of(measure, Drift.NONE, Drift.NONE))) {
      int[] copies =
          new StudySampler(
                  Population.of(model, List.of(), 1),
                  new int[] {2000, 2},
                  Scenarios.PERFECT,
                  1,
                  1,
                  List.of())
              .draw(new Variates(1, 0)).variants().stream()
                  .mapToInt(variant -> variant.copies(Arm.CASES))
                  .filter(count -> count > 0)
                  .toArray();
      assertThat((double) copies.length).isCloseTo(expected.variants(), withinPercentage(1.2));
      assertThat((double) Arrays.stream(copies).filter(count -> count == 2).count())
          .isCloseTo(expected.ktons(2), withinPercentage(3));
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 1", "1, 0.1, 0.2", "0.1, 0.005, 1"})
  void populationsThatDidNotGrowSetTheHumanPriorAside(double now, double since, double before) {
    Coalescent.Tenfold drawn =
        new Coalescent(now, since, before, 0.1).tenfold(200, 2e5, new Variates(3, 0));
    Fit fit = fit(drawn.pilot(), SpectrumPrior.DEFAULT, 0);
    assertThat(fit.cohorts().get(0).prior()).isEqualTo("none");
    assertThat(newVariants(fit, 10)).isCloseTo(drawn.newVariants(), withinPercentage(8));
    assertThat(Pilots.codes(forecast(fit, 100).warnings())).contains("beyond-validated-reach");
  }

  @Test
  void aPriorThatIsAskedForIsUsedAndItsMisfitIsNamed() {
    Spectrum cattle = new Coalescent(0.1, 0.005).tenfold(200, 5e4, new Variates(1, 0)).pilot();
    Fit forced = fit(cattle, SpectrumPrior.named("missense"), 0);
    assertThat(forced.cohorts().get(0).prior()).isEqualTo("missense");
    assertThat(Pilots.codes(forced.warnings())).contains("prior-misfit");
  }

  @Test
  void aReferenceOfOnesOwnCarriesItsShapeBeyondThePilot() {
    Coalescent history = new Coalescent(30, 0.004, 0.1, 0.01);

    SpectrumPrior own =
        SpectrumPrior.DEFAULT.learnedFrom(
            history.tenfold(600, 1e6, new Variates(2, 0)).pilot(), "own");
    ToDoubleFunction<SpectrumPrior> error =
        prior ->
            IntStream.range(0, 10)
                .mapToObj(seed -> history.tenfold(60, 3000, new Variates(seed, 0)))
                .mapToDouble(
                    small ->
                        Math.abs(
                            newVariants(fit(small.pilot(), prior, 0), 10) / small.newVariants()
                                - 1))
                .average()
                .orElseThrow();
    assertThat(error.applyAsDouble(own))
        .isLessThan(error.applyAsDouble(SpectrumPrior.named("none")) / 2);
  }

  /** ExAC took no part in the prior. */
  @Test
  void exacIsForecastThirtyfoldWithinItsInterval() {
    Spectrum exac = SpectrumFile.read(Shared.data("exac-spectrum.txt").toString(), 118_396).get(0);
    Spectrum pilot = exac.project(3946);
    Fit fit = fit(pilot, SpectrumPrior.DEFAULT, 40);
    Forecast forecast = forecast(fit, 30);
    Interval found = forecast.cohorts().get(0).newVariants();
    assertThat(fit.cohorts().get(0).prior()).isEqualTo("human");
    assertThat(found.estimate()).isCloseTo(exac.variants() - pilot.variants(), withinPercentage(8));
    assertThat(found.covers(exac.variants() - pilot.variants())).isTrue();
    assertThat(found.high() / found.low()).isBetween(1.05, 1.35);
    assertThat(Pilots.codes(forecast.warnings())).doesNotContain("beyond-validated-reach");
  }

  @Test
  void aLargePilotsFitHoldsUpToTheFrequenciesThatTestsReach() {
    Spectrum exomes = gnomad("v2-nfe");
    double[] weights =
        FrequencyNodes.weights(
            fit(exomes, SpectrumPrior.named("none"), 0).cohorts().get(0).measure());
    assertThat(
            IntStream.range(0, FrequencyNodes.upTo(0.01))
                .mapToDouble(node -> weights[node] * FrequencyNodes.at(node))
                .sum())
        .isCloseTo(
            IntStream.rangeClosed(1, exomes.draws() / 100)
                .mapToDouble(k -> k * exomes.ktons(k) / exomes.draws())
                .sum(),
            withinPercentage(4));
  }
}
