package dev.rvplan.model;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A ladder of overlapping bands of frequency, from common variants down to one copy in 10⁸. With
 * the right number of variants in each, their sum takes the shape of any smooth site-frequency
 * spectrum. Unlike processes with σ ≥ 0, it can also have fewer rare variants than a population of
 * constant size, as after a bottleneck.
 */
public final class FrequencyBands {
  public static final int COUNT = 14;

  /** The logarithm of the ratio of neighbouring bands' frequencies. Their sum ripples by 1%. */
  public static final double STEP = 1.4;

  private FrequencyBands() {}

  /** The reciprocal of a band's typical frequency. */
  public static double shape(int band) {
    return Math.exp(STEP * band);
  }

  /** The measure with these logarithms of each band's number of variants. */
  public static RateMeasure measure(List<Double> logVariants) {
    return new RateMeasure(
        IntStream.range(0, COUNT)
            .mapToObj(band -> BetaProcess.band(Math.exp(logVariants.get(band)), shape(band)))
            .toList());
  }
}
