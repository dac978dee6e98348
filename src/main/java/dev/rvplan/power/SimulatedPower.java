package dev.rvplan.power;

import dev.rvplan.common.Api;
import dev.rvplan.common.Internal;
import dev.rvplan.numerics.Variates;
import dev.rvplan.simulate.StudySampler;
import java.io.Serializable;
import java.util.stream.IntStream;

/** The share of simulated studies in which a test rejected. */
@Api
public record SimulatedPower(long rejections, long replicates) implements Serializable {
  /** Runs the replicates from one number up to another. Each has its own stream of the seed. */
  @Internal
  public static SimulatedPower run(
      StudySampler sampler, TestProcedure test, long seed, int from, int to) {
    return new SimulatedPower(
        IntStream.range(from, to)
            .filter(index -> test.rejects(sampler.draw(new Variates(seed, index))))
            .count(),
        to - from);
  }

  public double power() {
    return (double) rejections / replicates;
  }

  /** The binomial standard error, kept above 0 when every replicate or none rejected. */
  public double standardError() {
    double smoothed = (rejections + 0.5) / (replicates + 1);
    return Math.sqrt(smoothed * (1 - smoothed) / replicates);
  }

  @Internal
  public SimulatedPower plus(SimulatedPower other) {
    return new SimulatedPower(rejections + other.rejections, replicates + other.replicates);
  }
}
