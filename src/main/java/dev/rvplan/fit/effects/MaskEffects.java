package dev.rvplan.fit.effects;

import dev.rvplan.common.Interval;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The distribution of effects in one mask, as fitted to its evidence.
 *
 * @param inflations for each wave, what its cases' counts, or its estimates' variance, are too
 *     large by in genes without an effect
 * @param parameters those of the {@link EffectPrior}
 * @param covariance theirs, row by row
 */
public record MaskEffects(
    MaskEvidence evidence,
    List<Interval> inflations,
    List<Double> parameters,
    List<Double> covariance,
    boolean converged)
    implements Serializable {
  /** The step in the log inflation at which the likelihood's curvature is measured. */
  private static final double PROBE = 0.03;

  private static final int MOST_ROUNDS = 5;

  /**
   * Fits the distribution, and each wave's inflation by its profile likelihood. A small excess in
   * all genes would otherwise be read as thousands of weak risk genes. The genes that the
   * distribution gives no effect, which are mostly the unconstrained ones, decide it, starting from
   * what synonymous variants show.
   */
  public static MaskEffects fit(MaskEvidence evidence) {
    EffectGrid grid = new EffectGrid(evidence.kind());
    PriorOptimiser optimiser = new PriorOptimiser(new EffectPrior(grid, evidence));
    List<Inflation> beliefs =
        IntStream.range(0, evidence.waves().size())
            .mapToObj(
                wave ->
                    new Inflation(
                        evidence.waves().get(wave),
                        evidence.synonymousInflation(wave).orElse(null)))
            .toList();
    double[] inflations = beliefs.stream().mapToDouble(belief -> Math.exp(belief.start)).toArray();
    List<Interval> found = new ArrayList<>();
    for (Inflation belief : beliefs) {
      int wave = found.size();
      DoubleUnaryOperator profile =
          log -> {
            inflations[wave] = Math.exp(log);
            return optimiser.maximise(new Likelihoods(evidence, grid, inflations));
          };
      double log = belief.start;
      Interval best = Interval.certain(inflations[wave]);
      for (int round = 0; round < MOST_ROUNDS; round++) {
        double below = profile.applyAsDouble(log - PROBE);
        double middle = profile.applyAsDouble(log);
        double above = profile.applyAsDouble(log + PROBE);
        best =
            belief.best(
                log, (above - below) / (2 * PROBE), (2 * middle - above - below) / (PROBE * PROBE));
        double before = log;
        log = Math.log(best.estimate());
        if (Math.abs(log - before) < 3 * PROBE) {
          break;
        }
      }
      inflations[wave] = best.estimate();
      found.add(best);
    }
    optimiser.maximise(new Likelihoods(evidence, grid, inflations));
    return new MaskEffects(
        evidence,
        found,
        DoubleList.of(optimiser.parameters),
        DoubleList.of(
            Arrays.stream(optimiser.covariance.getData())
                .flatMapToDouble(Arrays::stream)
                .toArray()),
        optimiser.converged);
  }
}
