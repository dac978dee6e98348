package dev.rvplan.ingest.scan;

import dev.rvplan.common.Tuning;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.numerics.BootstrapIntervals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Looks in the common variants for ancestries that nobody declared.
 *
 * <p>A mixture has fewer heterozygotes than Hardy–Weinberg proportions give (Wahlund 1928). Arms of
 * different ancestry differ in their frequencies, by Hudson's F<sub>ST</sub> (Bhatia et al. 2013).
 * Both are ratios of sums, with errors from a jackknife over genomic blocks.
 */
public final class StructureWatch {
  private static final double LEAST_MAF = 0.05;

  /** Counters are whole numbers, so sums are kept in these parts. */
  private static final double PARTS = 1e6;

  private static final int LACKING_HETEROZYGOTES = 0;
  private static final int EXPECTED_HETEROZYGOTES = 1;
  private static final int BETWEEN_ARMS = 2;
  private static final int ACROSS_ARMS = 3;

  /** Equal parts of two continents give about 0.05, and one continent's populations 0.01. */
  private static final double PLAIN_MIXTURE = 0.03;

  /** As when one arm has a fifth of its people from another continent. */
  private static final double PLAIN_DIFFERENCE = 0.004;

  private static final double DEVIATIONS = 3;

  private StructureWatch() {}

  static boolean isCommon(int copies, int called) {
    return Math.min(copies, called - copies) >= Math.max(2, LEAST_MAF * called);
  }

  /** Enters one cohort's diploid genotypes at a common variant. */
  static void addGenotypes(int block, int copies, int called, int homozygotes, Counts counts) {
    double expected = (double) copies * (called - copies) / (called - 1);
    add(block, LACKING_HETEROZYGOTES, expected - copies + 2 * homozygotes, counts);
    add(block, EXPECTED_HETEROZYGOTES, expected, counts);
  }

  /** Enters both arms' counts, if the variant is common. */
  static void addArms(int block, int[] copies, int[] called, Counts counts) {
    if (Math.min(called[0], called[1]) > 1
        && isCommon(copies[0] + copies[1], called[0] + called[1])) {
      double cases = (double) copies[0] / called[0];
      double controls = (double) copies[1] / called[1];
      add(
          block,
          BETWEEN_ARMS,
          Math.pow(cases - controls, 2)
              - cases * (1 - cases) / (called[0] - 1)
              - controls * (1 - controls) / (called[1] - 1),
          counts);
      add(block, ACROSS_ARMS, cases * (1 - controls) + controls * (1 - cases), counts);
    }
  }

  private static void add(int block, int kind, double value, Counts counts) {
    counts.add(Measure.STRUCTURE.key(0, block, kind), Math.round(PARTS * value));
  }

  public static List<Warning> warnings(Counts counts) {
    List<Warning> warnings = new ArrayList<>();
    plainly(counts, LACKING_HETEROZYGOTES, EXPECTED_HETEROZYGOTES, PLAIN_MIXTURE)
        .ifPresent(
            share ->
                warnings.add(
                    new Warning(
                        "mixed-ancestry",
                        "Common variants have "
                            + Words.percent(share)
                            + " fewer heterozygotes than one population would, so the pilot is a"
                            + " mixture of ancestries, or else inbred or thinly sequenced."
                            + " Forecasts hold only for a follow-up of the same mixture. For"
                            + " another, give predict --group-by and a mix of --people, or a study"
                            + " pilot.ancestry.")));
    plainly(counts, BETWEEN_ARMS, ACROSS_ARMS, PLAIN_DIFFERENCE)
        .ifPresent(
            distance ->
                warnings.add(
                    new Warning(
                        "arms-ancestry",
                        "Cases and controls differ in their common variants across the genome (Fst "
                            + Words.significant(distance, 2)
                            + "), as arms of different ancestry do. That can pass for an excess of"
                            + " rare variants. Match the arms, or assume an effect and give"
                            + " pilot.ancestry.")));
    return warnings;
  }

  /** A ratio of two sums, if it is large and beyond chance. */
  private static OptionalDouble plainly(Counts counts, int above, int below, double least) {
    int[] blocks =
        IntStream.range(0, Site.BLOCKS)
            .filter(block -> counts.get(Measure.STRUCTURE.key(0, block, below)) > 0)
            .toArray();
    if (blocks.length < Tuning.LEAST_BLOCKS) {
      return OptionalDouble.empty();
    }
    IntToDoubleFunction without =
        left -> {
          double[] sums = new double[2];
          for (int block : blocks) {
            sums[0] +=
                block == left ? 0 : (double) counts.get(Measure.STRUCTURE.key(0, block, above));
            sums[1] +=
                block == left ? 0 : (double) counts.get(Measure.STRUCTURE.key(0, block, below));
          }
          return sums[0] / sums[1];
        };
    double ratio = without.applyAsDouble(-1);
    double error =
        Math.sqrt(blocks.length - 1.0)
            * BootstrapIntervals.around(
                ratio, Arrays.stream(blocks).mapToDouble(without).toArray());
    return ratio > Math.max(least, DEVIATIONS * error)
        ? OptionalDouble.of(ratio)
        : OptionalDouble.empty();
  }
}
