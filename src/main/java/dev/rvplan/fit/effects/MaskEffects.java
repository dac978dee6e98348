package dev.rvplan.fit.effects;

import dev.rvplan.common.Interval;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The distribution of effects in one mask, as fitted to its evidence.
 *
 * @param inflations for each wave, what its cases' counts, or its estimates' variance, are too
 *     large by in genes without an effect
 * @param parameters those of the {@link EffectPrior}
 * @param covariance theirs, row by row
 * @param logBayesFactor for that distribution, against no effect in any gene
 */
public record MaskEffects(
    MaskEvidence evidence,
    List<Interval> inflations,
    List<Double> parameters,
    List<Double> covariance,
    double logBayesFactor,
    boolean converged)
    implements Serializable {

  /**
   * Fits the distribution, and each wave's inflation by its profile likelihood. A small excess in
   * all genes would otherwise be read as thousands of weak risk genes. The genes that the
   * distribution gives no effect, which are mostly the unconstrained ones, decide it, starting from
   * what synonymous variants show.
   */
  public static MaskEffects fit(MaskEvidence given) {
    MaskEvidence evidence = given.calibrated();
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
    Calibration none =
        new Calibration(beliefs, inflations -> Likelihoods.ofNone(evidence, inflations));
    Calibration some =
        new Calibration(
            beliefs, inflations -> optimiser.maximise(new Likelihoods(evidence, grid, inflations)));
    return new MaskEffects(
        evidence,
        some.inflations(),
        DoubleList.of(optimiser.parameters),
        DoubleList.of(
            Arrays.stream(optimiser.covariance.getData())
                .flatMapToDouble(Arrays::stream)
                .toArray()),
        some.height + optimiser.logVolume() - none.height,
        optimiser.converged);
  }
}
