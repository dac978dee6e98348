package dev.rvplan.pilot;

import java.io.Serializable;
import java.util.List;

/**
 * How a cohort's variants are shared between its ancestries.
 *
 * @param draws each ancestry's chromosomes in the cohort
 * @param caseDraws those among the pilot's cases, where the cohort is its controls
 * @param held for each ancestry, the cohort's spectrum with every variant counted by the part of
 *     its copies that the ancestry holds
 * @param pairs row by row, the variants of 2 or 3 copies, each counted by the chance that two of
 *     its copies are in the row's ancestry and the column's
 */
public record Sharing(
    List<String> names,
    List<Integer> draws,
    List<Integer> caseDraws,
    List<Spectrum> held,
    List<Double> pairs)
    implements Serializable {
  public static final int MOST_ANCESTRIES = 32;
  public static final int MOST_PAIRED_COPIES = 3;
}
