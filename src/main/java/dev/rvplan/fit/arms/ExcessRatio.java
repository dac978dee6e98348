package dev.rvplan.fit.arms;

import dev.rvplan.common.Interval;
import dev.rvplan.model.Arm;
import dev.rvplan.model.ArmDraws;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Draws;
import dev.rvplan.model.JointSpectrum;
import dev.rvplan.numerics.NoncentralT;
import dev.rvplan.pilot.JointCell;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.Spectrum;
import java.util.Arrays;

/**
 * The cases' rare variants per person over the controls', at equal cohort sizes. Its error is that
 * of two Poisson counts, widened by the variation that the pilot's people really show.
 */
final class ExcessRatio {
  /** Stands in for a count of nothing, whose ratio would have no logarithm. */
  private static final double LEAST_COUNT = 0.5;

  private ExcessRatio() {}

  /** The pooled-rare alleles that the cases and the controls carry. */
  static double[] pooledAlleles(Pilot pilot, PersonCounts rare) {
    double[] alleles = new double[2];
    if (rare.people() > 0) {
      Arrays.setAll(alleles, rare::alleles);
    } else {
      pilot.joint().stream()
          .filter(
              cell ->
                  cell.copies() >= Math.min(rare.leastCopies(), JointCell.MOST_COPIES)
                      && cell.copies() <= rare.mostCopies())
          .forEach(
              cell -> {
                alleles[0] += (double) cell.inCases() * cell.variants();
                alleles[1] += (double) cell.inControls() * cell.variants();
              });
    }
    return Arrays.stream(alleles).map(count -> Math.max(LEAST_COUNT, count)).toArray();
  }

  /** The expected pooled-rare alleles in the cases over those in the controls. */
  static double alleleRatio(JointSpectrum spectrum, PersonCounts rare) {
    double inCases = 0;
    double inControls = 0;
    for (int copies = rare.leastCopies(); copies <= rare.mostCopies(); copies++) {
      for (int i = 0; i <= copies; i++) {
        inCases += i * spectrum.at(i, copies - i);
        inControls += (copies - i) * spectrum.at(i, copies - i);
      }
    }
    return inCases / inControls;
  }

  /** The ratio under a model, with both arms like the given one. */
  static double expected(CohortModel model, Draws each, PersonCounts rare) {
    return alleleRatio(
        model.expected(new ArmDraws(each, each), ArmDraws.NONE, rare.mostCopies()), rare);
  }

  /** The error of the log ratio of pooled-rare alleles, scaled so that normal quantiles apply. */
  static double logError(Pilot pilot, PersonCounts rare, double dispersion) {
    double[] alleles = pooledAlleles(pilot, rare);
    return logError(alleles[0], alleles[1], rare, dispersion);
  }

  private static double logError(
      double inCases, double inControls, PersonCounts rare, double dispersion) {
    double widening =
        rare.measurable() ? NoncentralT.critical(rare.people() - 2, 0.025) / Interval.Z : 1;
    return widening * Math.sqrt(dispersion * (1 / inCases + 1 / inControls));
  }

  /**
   * From pooled-rare alleles per chromosome read, which cohort sizes cannot bias in one population.
   */
  static Interval pooled(Pilot pilot, ArmDraws draws, PersonCounts rare, double dispersion) {
    double[] alleles = pooledAlleles(pilot, rare);
    return Interval.logNormal(
        alleles[0] / draws.cases().read() / (alleles[1] / draws.controls().read()),
        logError(pilot, rare, dispersion));
  }

  /** From each arm's own spectrum, with the arm that was read more projected down to the other. */
  static Interval projected(Pilot pilot, ArmDraws draws, PersonCounts rare, double dispersion) {
    double read = Math.min(draws.cases().read(), draws.controls().read());
    double[] counts = new double[2];
    for (Arm arm : Arm.values()) {
      Spectrum spectrum = pilot.cohort(arm.label()).orElseThrow().spectrum();
      int kept = (int) Math.max(1, Math.round(read / draws.of(arm).callProbability()));
      Spectrum equal = kept < spectrum.draws() ? spectrum.project(kept) : spectrum;
      counts[arm.of(0, 1)] =
          Math.max(LEAST_COUNT, equal.between(rare.leastCopies(), rare.mostCopies()));
    }
    return Interval.logNormal(
        counts[0] / counts[1], logError(counts[0], counts[1], rare, dispersion));
  }
}
