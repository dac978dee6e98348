package dev.rvplan.fit;

import dev.rvplan.common.Tuning;
import dev.rvplan.fit.arms.PersonCounts;
import dev.rvplan.fit.spectrum.SpectrumFit;
import dev.rvplan.fit.spectrum.SpectrumFitter;
import dev.rvplan.numerics.Variates;
import dev.rvplan.pilot.AlleleCountBins;
import dev.rvplan.pilot.Cohort;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;

/** Makes the counts that another pilot of the same size might have given. */
public final class Bootstrap {

  private final Cohort cohort;

  /** For each kind of person, how many are alike; and by class, their alleles. */
  private final IntArrayList alike = new IntArrayList();

  private final IntArrayList alleles;
  private final double[] totals = new double[AlleleCountBins.RARE];
  private final double[] beyondPoisson = new double[AlleleCountBins.RARE];

  /** Resamples a cohort, whose people are those of the parts that it pools, or its own. */
  public Bootstrap(Cohort cohort, List<Cohort> parts) {
    this.cohort = cohort;
    alleles =
        new IntArrayList(
            AlleleCountBins.RARE * parts.stream().mapToInt(part -> part.people().kinds()).sum());
    parts.forEach(
        part ->
            part.people()
                .forEach(
                    (people, ancestry, counts) -> {
                      alike.add(people);
                      for (int index = 0; index < totals.length; index++) {
                        alleles.add(counts[2 * index] + counts[2 * index + 1]);
                        totals[index] += (double) people * alleles.topInt();
                      }
                    }));
    Arrays.setAll(
        beyondPoisson,
        index ->
            Math.sqrt(
                1 - 1 / Math.max(1, new PersonCounts(parts, index, index).varianceOverMean())));
  }

  public double[] draw(SpectrumFitter fitter, SpectrumFit curve, Variates random) {
    double[] counts =
        cohort.blocks().size() >= Tuning.LEAST_BLOCKS
            ? byBlocks(fitter.counts(), random)
            : byNoise(fitter, curve, random);
    double[] shifts = new double[AlleleCountBins.RARE];
    double meanWeight = 0;
    double people = alike.intStream().sum();
    for (int kind = 0; kind < alike.size(); kind++) {
      int count = alike.getInt(kind);
      double weight = (count == 1 ? random.exponential() : random.gamma(count)) - count;
      meanWeight += weight / people;
      for (int index = 0; index < shifts.length; index++) {
        shifts[index] += weight * alleles.getInt(kind * shifts.length + index);
      }
    }
    // The blocks already carry the Poisson part of the variation between people.
    for (int index = 0; index < Math.min(shifts.length, counts.length - 1); index++) {
      counts[index] *=
          Math.exp(
              beyondPoisson[index] * (shifts[index] / Math.max(1, totals[index]) - meanWeight));
    }
    return counts;
  }

  /**
   * The Bayesian bootstrap over blocks. The follow-up covers the same genome, so the total is held
   * to its Poisson variation instead of swinging with the sizes of the blocks.
   */
  private double[] byBlocks(double[] observed, Variates random) {
    double[] counts = new double[observed.length];
    for (List<Double> block : cohort.blocks()) {
      double weight = random.gamma(1);
      for (int index = 0; index < block.size(); index++) {
        counts[Math.min(index, counts.length - 1)] += weight * block.get(index);
      }
    }
    double scale = random.gamma(Arrays.stream(observed).sum()) / Arrays.stream(counts).sum();
    return Arrays.stream(counts).map(count -> count * scale).toArray();
  }

  /** Gamma noise around the observed counts, as large as the fit found it to be. */
  private static double[] byNoise(SpectrumFitter fitter, SpectrumFit curve, Variates random) {
    double[] counts = fitter.counts();
    double[] fitted = fitter.expected(curve.measure());
    for (int index = 0; index < counts.length; index++) {
      double dispersion = fitter.dispersion(index, curve.noise());
      counts[index] =
          Math.max(
              0,
              counts[index]
                  - fitted[index]
                  + dispersion * random.gamma(fitted[index] / dispersion + 1e-9));
    }
    return counts;
  }
}
