package dev.rvplan.forecast;

import dev.rvplan.common.Api;
import dev.rvplan.common.Internal;
import dev.rvplan.common.Interval;
import dev.rvplan.common.Warning;
import dev.rvplan.fit.Fit;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a follow-up will find.
 *
 * @param fit what it rests on
 * @param cohorts the forecast for each cohort
 * @param excessRatios cases over controls at equal sizes: of all new variants, then of new
 *     singletons, doubletons and so on; empty without both arms
 * @param ancestries in a mix, the variants that each ancestry finds and the whole pilot lacks
 * @param growth discovery against the number of people
 * @param draw one study drawn from the model, if one was asked for
 * @param warnings the fit's and the forecast's own
 */
@Api
public record Forecast(
    Fit fit,
    List<CohortForecast> cohorts,
    List<Interval> excessRatios,
    Map<String, Interval> ancestries,
    @Internal List<GrowthPoint> growth,
    @Internal @Nullable ExampleDraw draw,
    List<Warning> warnings)
    implements Serializable {
  @Internal
  public Forecast {
    cohorts = List.copyOf(cohorts);
  }
}
