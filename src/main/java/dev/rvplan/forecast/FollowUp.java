package dev.rvplan.forecast;

import dev.rvplan.calling.Protocol;
import dev.rvplan.common.Require;
import dev.rvplan.common.Words;
import dev.rvplan.fit.CohortFit;
import dev.rvplan.fit.Fit;
import dev.rvplan.model.CopyCounts;
import dev.rvplan.model.Draws;
import java.io.Serializable;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * A follow-up of each cohort by itself.
 *
 * @param factor if above 0, its size together with the pilot's, as a multiple of the pilot's
 * @param people otherwise, its further people
 * @param mix or else, where the cohorts are ancestries, the further people of each by its name
 * @param depth 0 if it is called as completely as the pilot was
 * @param mostCopies up to which k to forecast new k-tons
 */
public record FollowUp(
    double factor,
    int people,
    Map<String, Integer> mix,
    Protocol protocol,
    double depth,
    int mostCopies)
    implements Serializable {
  public static final int DEFAULT_COPIES = 3;

  private static final double MOST_DRAWS = 1e10;

  public FollowUp {
    Require.that(
        factor == 0 || (factor >= 1 && Double.isFinite(factor)),
        "the factor, which includes the pilot,",
        "at least 1",
        factor);
    Require.atLeast("the number of people", people, 0);
    mix.forEach(
        (name, own) ->
            Require.between("the number of people of " + Words.quote(name), own, 0, 1e9));
    mix = Collections.unmodifiableMap(new TreeMap<>(mix));
    Require.between("the depth", depth, 0, 10_000);
    Require.between("the number of copies", mostCopies, 1, CopyCounts.MOST_COPIES);
  }

  /** The same follow-up of every cohort. */
  public FollowUp(double factor, int people, Protocol protocol, double depth, int mostCopies) {
    this(factor, people, Map.of(), protocol, depth, mostCopies);
  }

  private double peopleOf(CohortFit cohort) {
    return mix.isEmpty()
        ? people
        : mix.entrySet().stream()
            .filter(
                own -> cohort.mixture() != null || own.getKey().equalsIgnoreCase(cohort.cohort()))
            .mapToDouble(Map.Entry::getValue)
            .sum();
  }

  Draws draws(Fit fit, CohortFit cohort) {
    Protocol adapted = fit.adapt(protocol);
    double count =
        factor > 0 ? (factor - 1) * cohort.draws().count() : peopleOf(cohort) * adapted.ploidy();
    Require.between("the follow-up's number of chromosomes", count, 0, MOST_DRAWS);
    return adapted.draws(
        Math.round(count),
        depth == 0 ? cohort.draws().callProbability() : adapted.calling().callProbability(depth));
  }
}
