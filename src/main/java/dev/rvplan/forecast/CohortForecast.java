package dev.rvplan.forecast;

import dev.rvplan.common.Api;
import dev.rvplan.common.Internal;
import dev.rvplan.common.Interval;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the follow-up of one cohort will find. Intervals are for the counts themselves.
 *
 * @param furtherDraws the follow-up's chromosomes
 * @param newVariants the variants that it calls and the pilot did not
 * @param newKtons those of them called once, twice and so on
 * @param seenAgain how many of the pilot's variants it calls too; null if that is not known
 */
@Api
public record CohortForecast(
    String cohort,
    long furtherDraws,
    Interval newVariants,
    List<Interval> newKtons,
    @Nullable Interval seenAgain)
    implements Serializable {
  @Internal
  public CohortForecast {
    newKtons = List.copyOf(newKtons);
  }
}
