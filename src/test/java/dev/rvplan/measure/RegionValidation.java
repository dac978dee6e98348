package dev.rvplan.measure;

import dev.rvplan.fit.Fit;
import dev.rvplan.fit.FitSettings;
import dev.rvplan.fit.Fitter;
import dev.rvplan.fit.FixedParameters;
import dev.rvplan.fit.ModelSpec;
import dev.rvplan.fit.genes.FittedGene;
import dev.rvplan.fit.spectrum.SpectrumPrior;
import dev.rvplan.formats.Locus;
import dev.rvplan.model.Draws;
import dev.rvplan.model.Drift;
import dev.rvplan.model.Effect;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Forecasts each window's new variants three ways, and scores them on the people left out of the
 * pilot.
 */
final class RegionValidation {
  private static final int WINDOW = 2000;

  private RegionValidation() {}

  static void run(Findings findings) throws IOException {
    findings.table("Data", "Windows", "Shrunken", "Each window by itself", "One common rate");
    for (Genomes genomes : Genomes.both()) {
      Function<Locus, String> window =
          locus ->
              locus.contig()
                  + "\t"
                  + (locus.position() - 1) / WINDOW * WINDOW
                  + "\t"
                  + ((locus.position() - 1) / WINDOW + 1) * WINDOW;
      List<String> windows = genomes.loci().stream().map(window).distinct().toList();
      Path bed = Files.write(Files.createTempFile("windows", ".bed"), windows);
      int[] windowOf = genomes.loci().stream().map(window).mapToInt(windows::indexOf).toArray();
      List<double[]> errors =
          IntStream.range(0, 20)
              .parallel()
              .mapToObj(trial -> errors(genomes, bed, windowOf, trial))
              .toList();
      double[] means =
          IntStream.range(0, 3)
              .mapToDouble(
                  method ->
                      Math.sqrt(
                          errors.stream()
                              .mapToDouble(each -> each[method])
                              .average()
                              .orElseThrow()))
              .toArray();
      findings.row(genomes.name(), windows.size(), means[0], means[1], means[2]);
      findings.target(
          genomes.name() + ": shrinkage has the least root mean square error",
          means[0],
          means[0] < Math.min(means[1], means[2]));
      Files.delete(bed);
    }
  }

  /** All three share the pilot's forecast of the total, and differ only in how they divide it. */
  private static double[] errors(Genomes genomes, Path bed, int[] windowOf, int trial) {
    List<Integer> people = genomes.shuffled(Genomes.POPULATIONS.get(trial % 5), trial);
    int size = people.size() / 5;
    Fit fit =
        new Fitter(
                genomes.pilot(List.of(), people.subList(0, size), bed.toString()),
                FitSettings.of(
                        new ModelSpec.Assumed(
                            FixedParameters.NONE, new Effect(1, 1, 0, 0, 0, true, Drift.NONE)))
                    .withMethod(SpectrumPrior.DEFAULT, 0, 1))
            .fitAll();
    double total =
        fit.cohorts()
            .get(0)
            .measure()
            .expected(Draws.of(2L * (people.size() - size), 1), fit.cohorts().get(0).draws(), 1)
            .variants();
    int[] inPilot = genomes.copies(people.subList(0, size));
    int[] inRest = genomes.copies(people.subList(size, people.size()));
    double[] truth = new double[fit.genes().genes().size()];
    IntStream.range(0, inPilot.length)
        .filter(i -> inPilot[i] == 0 && inRest[i] > 0)
        .forEach(i -> truth[windowOf[i]]++);
    double rare = fit.genes().genes().stream().mapToLong(region -> region.counted().rare()).sum();
    List<ToDoubleFunction<FittedGene>> shares =
        List.of(
            region -> region.rates().get(0).share(),
            region -> region.counted().rare() / rare,
            region -> 1.0 / truth.length);
    return shares.stream()
        .mapToDouble(
            share ->
                IntStream.range(0, truth.length)
                    .mapToDouble(
                        i ->
                            Math.pow(
                                total * share.applyAsDouble(fit.genes().genes().get(i)) - truth[i],
                                2))
                    .average()
                    .orElseThrow())
        .toArray();
  }
}
