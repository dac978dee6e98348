package dev.rvplan.fit;

import dev.rvplan.common.Api;
import dev.rvplan.common.Internal;
import dev.rvplan.fit.spectrum.Backtest;
import dev.rvplan.fit.spectrum.ClassCount;
import dev.rvplan.fit.spectrum.MixtureFit;
import dev.rvplan.fit.spectrum.PriorChoice;
import dev.rvplan.fit.spectrum.SpectrumFit;
import dev.rvplan.model.BetaProcess;
import dev.rvplan.model.Draws;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.pilot.Spectrum;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The fit to one cohort's spectrum.
 *
 * @param observed the spectrum
 * @param people how many people it is from
 * @param draws its chromosomes and their chance of being called
 * @param curve the measure that forecasts use
 * @param priorChoice whether that borrows from a reference
 * @param paper the paper's single beta process
 * @param boundary the bound that the paper's fit has reached, or the empty string
 * @param classes the observed and fitted variants in each class of copies
 * @param backtest how well a subsample of the cohort predicts the rest
 * @param copies the forecasting measure, fitted again to each resample
 * @param paperCopies the same for the paper's process
 * @param mixture its ancestries, if those were given
 */
@Api
public record CohortFit(
    Spectrum observed,
    @Internal int people,
    @Internal Draws draws,
    @Internal SpectrumFit curve,
    @Internal PriorChoice priorChoice,
    @Internal SpectrumFit paper,
    @Internal String boundary,
    @Internal List<ClassCount> classes,
    @Internal @Nullable Backtest backtest,
    @Internal List<RateMeasure> copies,
    @Internal List<RateMeasure> paperCopies,
    @Internal @Nullable MixtureFit mixture)
    implements Serializable {
  @Internal
  public CohortFit {
    copies = List.copyOf(copies);
  }

  public String cohort() {
    return observed.cohort();
  }

  /** The rate measure that forecasts use. */
  public RateMeasure measure() {
    return curve.measure();
  }

  /**
   * The prior that the measure borrows its shape from: {@code human}, a class of variant, the name
   * of your own reference, or {@code none}.
   */
  public String prior() {
    return priorChoice.name();
  }

  /** The paper's ξ: one beta process, by Poisson maximum likelihood. */
  public BetaProcess singleProcess() {
    return paper.measure().components().get(0);
  }

  @Internal
  public CohortFit with(
      @Nullable Backtest tested, List<RateMeasure> newCopies, List<RateMeasure> newPaperCopies) {
    return new CohortFit(
        observed,
        people,
        draws,
        curve,
        priorChoice,
        paper,
        boundary,
        classes,
        tested,
        newCopies,
        newPaperCopies,
        mixture);
  }

  @Internal
  public CohortFit with(@Nullable MixtureFit other) {
    return new CohortFit(
        observed,
        people,
        draws,
        curve,
        priorChoice,
        paper,
        boundary,
        classes,
        backtest,
        copies,
        paperCopies,
        other);
  }

  /** This fit with the measures of each resample, in the order of a {@link BootstrapReplicate}. */
  @Internal
  public CohortFit withResamples(List<List<RateMeasure>> all) {
    return with(
            backtest,
            all.stream().map(own -> own.get(0)).toList(),
            all.stream().map(own -> own.get(1)).toList())
        .with(
            mixture == null
                ? null
                : mixture.with(
                    all.stream().map(own -> List.copyOf(own.subList(2, own.size()))).toList()));
  }
}
