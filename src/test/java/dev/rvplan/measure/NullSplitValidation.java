package dev.rvplan.measure;

import dev.rvplan.calling.Protocol;
import dev.rvplan.common.Words;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.FitSettings;
import dev.rvplan.fit.Fitter;
import dev.rvplan.fit.FixedParameters;
import dev.rvplan.fit.ModelSpec;
import dev.rvplan.fit.arms.FixedDrift;
import dev.rvplan.fit.genes.GeneSettings;
import dev.rvplan.fit.spectrum.SpectrumPrior;
import dev.rvplan.model.Rarity;
import dev.rvplan.numerics.Special;
import dev.rvplan.pilot.Cohort;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.Spectrum;
import dev.rvplan.testing.Pilots;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Splits one real population at random, where any excess of rare variants is noise. */
final class NullSplitValidation {
  private static final int SPLITS = 40;

  private NullSplitValidation() {}

  static void run(Findings findings) throws IOException {
    List<Genomes> files = Genomes.both();
    FitSettings hierarchical =
        FitSettings.of(
            new ModelSpec.Hierarchical(FixedParameters.NONE, FixedDrift.NONE, FixedDrift.NONE));
    FitSettings upToFive =
        new FitSettings(
            hierarchical.spec(),
            Protocol.PAPER,
            false,
            false,
            hierarchical.readings(),
            Rarity.atMost(Rarity.Scope.POOLED, 5),
            SpectrumPrior.DEFAULT,
            0,
            1,
            GeneSettings.NONE);
    FitSettings independent =
        FitSettings.of(new ModelSpec.Independent(FixedParameters.NONE, FixedParameters.NONE));
    findings.table(
        "Cases + controls",
        "Splits",
        "Covers 1, singletons",
        "Up to 5 copies",
        "Independent model",
        "The same from spectra",
        "Drift reported",
        "Dispersion, 5th to 95th percentile");
    List<Fit> all = new ArrayList<>();
    for (int[] arms : new int[][] {{170, 170}, {85, 255}, {50, 50}}) {
      List<Pilot> pilots =
          IntStream.range(0, SPLITS * Genomes.POPULATIONS.size())
              .parallel()
              .mapToObj(
                  split -> {
                    Genomes genomes = files.get(split % 2);
                    List<Integer> people =
                        genomes.shuffled(
                            Genomes.POPULATIONS.get(split / SPLITS), split + 1000L * arms[0]);
                    return genomes.pilot(
                        people.subList(0, arms[0]), people.subList(arms[0], arms[0] + arms[1]), "");
                  })
              .toList();
      Function<FitSettings, List<Fit>> fitAll =
          settings ->
              pilots.parallelStream().map(pilot -> new Fitter(pilot, settings).estimate()).toList();
      List<Fit> fits = fitAll.apply(hierarchical);
      double[] dispersions =
          fits.stream().mapToDouble(fit -> fit.dispersion().overall()).sorted().toArray();
      findings.row(
          arms[0] + " + " + arms[1],
          fits.size(),
          Findings.percent(covering(fits)),
          Findings.percent(covering(fitAll.apply(upToFive))),
          Findings.percent(covering(fitAll.apply(independent))),
          Findings.percent(
              covering(
                  pilots.parallelStream()
                      .map(
                          pilot ->
                              new Fitter(
                                      Pilot.of(
                                          pilot.cohorts().stream()
                                              .map(Cohort::spectrum)
                                              .toArray(Spectrum[]::new)),
                                      independent)
                                  .estimate())
                      .toList())),
          Findings.percent(
              fits.stream()
                      .filter(fit -> Pilots.codes(fit.warnings()).contains("arms-drift"))
                      .count()
                  / (double) fits.size()),
          Words.rough(Special.quantiles(dispersions, 0.05)[0])
              + " to "
              + Words.rough(Special.quantiles(dispersions, 0.95)[0]));
      all.addAll(fits);
    }
    findings.target(
        "the excess ratio's interval covers 1 in 92 to 98% of splits",
        covering(all), covering(all) >= 0.92 && covering(all) <= 0.98);
  }

  private static double covering(List<Fit> fits) {
    return fits.stream().filter(fit -> fit.excessRatio().orElseThrow().covers(1)).count()
        / (double) fits.size();
  }
}
