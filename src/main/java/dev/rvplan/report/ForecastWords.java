package dev.rvplan.report;

import dev.rvplan.common.Interval;
import dev.rvplan.common.Words;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.spectrum.Backtest;
import dev.rvplan.forecast.CohortForecast;
import dev.rvplan.model.Phenotype;
import dev.rvplan.pilot.Cohort;

/** What the report says of the variants that a design should find, and of the backtest. */
final class ForecastWords {
  private ForecastWords() {}

  static String describe(Backtest test) {
    return "A test on your own pilot: fitted to "
        + Words.count((double) test.draws())
        + " of its chromosomes, the model forecast "
        + Words.counts(test.forecast())
        + " new variants in the other "
        + Words.count((double) test.furtherDraws())
        + ", which hold "
        + Words.count(test.observed())
        + ". The error was "
        + Math.round(100 * Math.abs(test.error()))
        + "%.";
  }

  static String describe(CohortForecast forecast, Fit fit) {
    Phenotype phenotype = fit.phenotype();
    Interval again = forecast.seenAgain();
    return (forecast.cohort().equals(Cohort.POOLED)
            ? phenotype.measured() ? "The whole design" : "Both arms together"
            : "The design's " + TraitWords.cohort(forecast.cohort(), phenotype))
        + " should find "
        // Without a pilot the interval would hold counting noise alone.
        + (fit.cohorts().isEmpty()
            ? "about "
                + Words.rough(
                    Double.parseDouble(Words.significant(forecast.newVariants().estimate(), 2)))
                + " variants"
            : Words.counts(forecast.newVariants()) + " new variants")
        + (again == null ? "" : ", and see " + Words.counts(again) + " of the pilot's again")
        + ".";
  }
}
