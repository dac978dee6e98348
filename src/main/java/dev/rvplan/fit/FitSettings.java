package dev.rvplan.fit;

import dev.rvplan.calling.CallingRule;
import dev.rvplan.calling.Protocol;
import dev.rvplan.fit.genes.GeneSettings;
import dev.rvplan.fit.spectrum.SpectrumPrior;
import dev.rvplan.model.Rarity;
import java.io.Serializable;
import java.util.List;

/**
 * Everything that a fit depends on beside the pilot.
 *
 * @param ploidyGiven if false, the ploidy is that of the pilot's genotypes
 * @param measuredCoverage whether the unevenness of coverage is to be taken from the pilot's DP
 * @param readings one for each stage, or just one
 * @param rarity the variants that the test will count, which are the ones to compare the arms by
 * @param prior what the spectrum's shape may be borrowed from
 * @param replicates how many resampled fits the intervals rest on; 0 for none
 */
public record FitSettings(
    ModelSpec spec,
    Protocol protocol,
    boolean ploidyGiven,
    boolean measuredCoverage,
    List<PilotDepth> readings,
    Rarity rarity,
    SpectrumPrior prior,
    int replicates,
    long seed,
    GeneSettings genes)
    implements Serializable {
  public static final int DEFAULT_REPLICATES = 40;
  public static final long DEFAULT_SEED = 1;

  public static FitSettings of(ModelSpec spec) {
    return new FitSettings(
        spec,
        Protocol.PAPER,
        false,
        false,
        List.of(PilotDepth.COMPLETE),
        Rarity.atMost(Rarity.Scope.POOLED, 1),
        SpectrumPrior.DEFAULT,
        DEFAULT_REPLICATES,
        DEFAULT_SEED,
        GeneSettings.NONE);
  }

  public FitSettings withReading(CallingRule rule, PilotDepth reading) {
    return new FitSettings(
        spec,
        protocol.withCalling(rule),
        ploidyGiven,
        measuredCoverage,
        List.of(reading),
        rarity,
        prior,
        replicates,
        seed,
        genes);
  }

  public FitSettings withMethod(SpectrumPrior newPrior, int copies, long newSeed) {
    return new FitSettings(
        spec,
        protocol,
        ploidyGiven,
        measuredCoverage,
        readings,
        rarity,
        newPrior,
        copies,
        newSeed,
        genes);
  }
}
