package dev.rvplan.measure;

import dev.rvplan.calling.Protocol;
import dev.rvplan.common.Interval;
import dev.rvplan.fit.CohortFit;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.FitSettings;
import dev.rvplan.fit.Fitter;
import dev.rvplan.fit.FixedParameters;
import dev.rvplan.fit.ModelSpec;
import dev.rvplan.forecast.CohortForecast;
import dev.rvplan.forecast.FollowUp;
import dev.rvplan.forecast.Forecaster;
import dev.rvplan.formats.SpectrumFile;
import dev.rvplan.model.BetaProcess;
import dev.rvplan.model.Draws;
import dev.rvplan.model.ExpectedSpectrum;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.numerics.Variates;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.Spectrum;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Reference;
import dev.rvplan.testing.Scenarios;
import dev.rvplan.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Forecasts of new variants against what the rest of a population really holds. */
final class ForecastValidation {
  private static final FitSettings DEFAULT =
      FitSettings.of(new ModelSpec.Independent(FixedParameters.NONE, FixedParameters.NONE));

  /** A pilot, and the new variants and new singletons in so many further chromosomes. */
  private record Trial(Pilot pilot, int further, double variants, double singletons) {}

  private record Score(
      double error, double singletonError, double singleError, boolean covered, double width) {}

  private ForecastValidation() {}

  static void run(Findings findings) throws IOException {
    findings.table(
        "Pilots",
        "Number",
        "Median error",
        "Median bias",
        "Single process",
        "New singletons",
        "Covered",
        "Interval, high / low");
    List<Reference> truths =
        Reference.parse(Files.readString(Shared.ROOT.resolve("reference/backtest-truth.tsv")));
    Pilot spectra = Pilots.count(Shared.ROOT.resolve("reference/backtest-spectra.tsv"));
    List<Score> shared =
        report(
            findings,
            "Published backtest spectra, 10x",
            truths.stream()
                .map(
                    row ->
                        new Trial(
                            Pilot.of(spectra.cohort(row.text("cohort")).orElseThrow().spectrum()),
                            row.whole("further_draws"),
                            row.number("new_variants"),
                            Double.NaN)));
    List<Genomes> genomes = Genomes.both();
    List<Score> own = report(findings, "Fresh pilots from genotypes, 10x", drawn(genomes, 10, 12));
    report(findings, "Fresh pilots from genotypes, 3x", drawn(genomes, 3, 4));
    report(findings, "Fresh pilots from genotypes, 25x", drawn(genomes, 25, 4));
    Spectrum exac = SpectrumFile.read(Shared.data("exac-spectrum.txt").toString(), 118_396).get(0);
    report(
        findings,
        "ExAC, 1,000 to 11,839 chromosomes, 10x",
        IntStream.of(1000, 2000, 5000, 11_839)
            .mapToObj(draws -> subsampled(exac, draws, 10 * draws)));
    Spectrum yri = SpectrumFile.read(Shared.data("yri-folded.fs").toString(), 0).get(0);
    report(
        findings,
        "YRI folded, 22 to 72 of 216 chromosomes",
        IntStream.of(22, 44, 72).mapToObj(draws -> subsampled(yri, draws, 216)));
    report(
        findings,
        "One beta process, 10x",
        simulated(
            new BetaProcess(10, 4, 0.2),
            new BetaProcess(24, 12, 0.5),
            new BetaProcess(300, 50, 0.7),
            new BetaProcess(1000, 1, 0.3),
            new BetaProcess(50, 5, 0.9)));
    report(
        findings,
        "Constant size (1/k), 10x",
        simulated(new BetaProcess(500, 1, 0), new BetaProcess(5000, 1, 0)));
    findings.table("Peer, on the published backtest", "Median error");
    double bestPeer = 1;
    for (String peer : List.of("preseqr", "jackknife2", "jackknife3")) {
      double error =
          Findings.median(
              truths.stream()
                  .mapToDouble(row -> Math.abs(row.number(peer) / row.number("new_variants") - 1)));
      findings.row(peer, Findings.percent(error));
      bestPeer = Math.min(bestPeer, error);
    }
    for (List<Score> scores : List.of(shared, own)) {
      String which = scores == shared ? "published backtest" : "fresh pilots";
      double error = Findings.median(scores.stream().mapToDouble(score -> Math.abs(score.error())));
      findings.target(
          which + ": median error at most 12% and below every peer's",
          error,
          error <= 0.12 && error < bestPeer);
      findings.target(
          which + ": intervals cover at least 85%", coverage(scores), coverage(scores) >= 0.85);
    }
  }

  private static Stream<Trial> drawn(List<Genomes> files, int factor, int each) {
    return files.stream()
        .flatMap(
            genomes ->
                Genomes.POPULATIONS.stream()
                    .flatMap(
                        population ->
                            IntStream.range(0, each)
                                .mapToObj(
                                    seed -> {
                                      List<Integer> people =
                                          genomes.shuffled(population, 100L * factor + seed);
                                      int size = people.size() / factor;
                                      int[] inPilot = genomes.copies(people.subList(0, size));
                                      int[] inRest =
                                          genomes.copies(people.subList(size, people.size()));
                                      int[] unseen =
                                          IntStream.range(0, inPilot.length)
                                              .filter(i -> inPilot[i] == 0 && inRest[i] > 0)
                                              .map(i -> inRest[i])
                                              .toArray();
                                      return new Trial(
                                          genomes.pilot(List.of(), people.subList(0, size), ""),
                                          2 * (people.size() - size),
                                          unseen.length,
                                          Arrays.stream(unseen).filter(k -> k == 1).count());
                                    })));
  }

  /** The expected subsample, with Poisson noise. */
  private static Trial subsampled(Spectrum whole, int draws, int total) {
    Spectrum part = whole.project(draws);
    Variates random = new Variates(draws, 0);
    SortedMap<Integer, Double> noisy = new TreeMap<>();
    part.ktons().forEach((k, variants) -> noisy.put(k, (double) random.poisson(variants)));
    Spectrum all = whole.project(total);
    return new Trial(
        Pilot.of(new Spectrum("all", draws, noisy, part.mostCopies())),
        total - draws,
        all.variants() - part.variants(),
        all.ktons(1) * (total - draws) / total);
  }

  private static Stream<Trial> simulated(BetaProcess... processes) {
    return Arrays.stream(processes)
        .flatMap(
            process ->
                IntStream.range(0, 12)
                    .mapToObj(
                        seed -> {
                          int draws = seed % 2 == 0 ? 100 : 1000;
                          Variates random = new Variates(seed, 0);
                          ExpectedSpectrum truth =
                              RateMeasure.of(process)
                                  .expected(Draws.of(9L * draws, 1), Draws.of(draws, 1), 1);
                          return new Trial(
                              Pilot.of(Scenarios.drawSpectrum("all", process, draws, 1, random)),
                              9 * draws,
                              random.poisson(truth.variants()),
                              random.poisson(truth.ktons(1)));
                        }));
  }

  private static List<Score> report(Findings findings, String name, Stream<Trial> trials) {
    List<Score> scores = trials.toList().parallelStream().map(ForecastValidation::score).toList();
    Function<ToDoubleFunction<Score>, Double> median =
        field -> Findings.median(scores.stream().mapToDouble(field));
    double singletons = median.apply(score -> Math.abs(score.singletonError()));
    findings.row(
        name,
        scores.size(),
        Findings.percent(median.apply(score -> Math.abs(score.error()))),
        Findings.percent(median.apply(Score::error)),
        Findings.percent(median.apply(score -> Math.abs(score.singleError()))),
        Double.isNaN(singletons) ? "not known" : Findings.percent(singletons),
        Findings.percent(coverage(scores)),
        median.apply(Score::width));
    return scores;
  }

  private static double coverage(List<Score> scores) {
    return scores.stream().filter(Score::covered).count() / (double) scores.size();
  }

  private static Score score(Trial trial) {
    Fit fit = new Fitter(trial.pilot(), DEFAULT).fitAll();
    CohortFit cohort = fit.cohorts().get(0);
    CohortForecast forecast =
        Forecaster.eachCohort(
                fit,
                new FollowUp(
                    1 + (double) trial.further() / cohort.observed().draws(),
                    0,
                    Protocol.PAPER,
                    0,
                    1))
            .cohorts()
            .get(0);
    Interval found = forecast.newVariants();
    double single =
        RateMeasure.of(cohort.singleProcess())
            .expected(Draws.of(trial.further(), 1), cohort.draws(), 1)
            .variants();
    return new Score(
        found.estimate() / trial.variants() - 1,
        forecast.newKtons().get(0).estimate() / trial.singletons() - 1,
        single / trial.variants() - 1,
        found.covers(trial.variants()),
        found.high() / found.low());
  }
}
