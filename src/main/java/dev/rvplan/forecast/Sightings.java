package dev.rvplan.forecast;

import dev.rvplan.common.Interval;
import dev.rvplan.fit.CohortFit;
import dev.rvplan.fit.spectrum.Extrapolation;
import dev.rvplan.model.CopyCounts;
import dev.rvplan.model.Draws;
import dev.rvplan.model.Drift;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.numerics.LogitGrid;
import java.util.List;
import java.util.Map;

/**
 * How many of a pilot's variants a follow-up calls again. A variant called n times in N draws has
 * the posterior density ∝ θⁿ (1 − φθ)^(N−n) ν(dθ).
 */
final class Sightings {
  /** With more copies than this, a variant's frequency is as good as known. */
  private static final int UNCERTAIN_COPIES = 30;

  private final CohortFit fit;
  private final Draws followUp;
  private final LogitGrid grid;
  private final double[][] inPilot;
  private final double[] missed;

  Sightings(CohortFit fit, Draws followUp) {
    this.fit = fit;
    this.followUp = followUp;
    grid =
        CopyCounts.gridFor(
            10 * fit.measure().rareScale(),
            fit.draws().count() + followUp.count(),
            UNCERTAIN_COPIES,
            List.of(Drift.NONE));
    inPilot = new double[grid.size()][UNCERTAIN_COPIES + 1];
    missed = new double[grid.size()];
    CopyCounts pilot = new CopyCounts(fit.draws(), Draws.NONE, UNCERTAIN_COPIES);
    CopyCounts later = new CopyCounts(followUp, Draws.NONE, 0);
    for (int node = 0; node < grid.size(); node++) {
      pilot.fill(Drift.NONE, grid.frequency(node), grid.complement(node), inPilot[node]);
      missed[node] =
          1 - later.fill(Drift.NONE, grid.frequency(node), grid.complement(node), new double[1]);
    }
  }

  Interval seenAgain(double dispersion) {
    double known = fit.observed().variants();
    double lost = notSeenAgain(fit.measure());
    Interval interval =
        Extrapolation.interval(
            lost,
            fit.copies().stream().mapToDouble(this::notSeenAgain).toArray(),
            dispersion * (1 - lost / Math.max(known, lost + 1e-9)),
            Extrapolation.formError(
                fit.measure(), Extrapolation.reach(fit.draws().read(), followUp.read())));
    return new Interval(known - lost, Math.max(0, known - interval.high()), known - interval.low());
  }

  private double notSeenAgain(RateMeasure measure) {
    double[] weights = measure.weights(grid);
    double lost = 0;
    for (Map.Entry<Integer, Double> ktons : fit.observed().ktons().entrySet()) {
      int copies = ktons.getKey();
      double all = 0;
      double unseen = 0;
      for (int node = 0; copies <= UNCERTAIN_COPIES && node < weights.length; node++) {
        all += weights[node] * inPilot[node][copies];
        unseen += weights[node] * inPilot[node][copies] * missed[node];
      }
      lost +=
          ktons.getValue()
              * (all > 0
                  ? unseen / all
                  : Math.pow(1 + followUp.read() / fit.draws().read(), -copies));
    }
    return lost;
  }
}
