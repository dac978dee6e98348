package dev.rvplan.transforms;

import dev.rvplan.calling.CallingRule;
import dev.rvplan.calling.Protocol;
import dev.rvplan.common.Api;
import dev.rvplan.common.Internal;
import dev.rvplan.common.Require;
import dev.rvplan.fit.Fit;
import dev.rvplan.forecast.FollowUp;
import dev.rvplan.forecast.Forecast;
import dev.rvplan.forecast.Forecaster;
import java.util.Map;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;

/**
 * Forecasts the new variants and new k-tons that a follow-up of each cohort will find.
 *
 * <pre>{@code
 * PCollection<Forecast> forecast =
 *     fit.apply(PredictFollowUp.ofPeople(5_000).atDepth(CallingRule.altReads(3, 0.01, 0), 15));
 * }</pre>
 */
@Api
public final class PredictFollowUp extends PTransform<PCollection<Fit>, PCollection<Forecast>> {
  private static final long serialVersionUID = 1L;

  private final FollowUp followUp;

  private PredictFollowUp(FollowUp followUp) {
    this.followUp = followUp;
  }

  /** So many further people in each cohort. */
  public static PredictFollowUp ofPeople(int people) {
    return of(new FollowUp(0, people, Protocol.PAPER, 0, FollowUp.DEFAULT_COPIES));
  }

  /**
   * So many further people of each ancestry. The cohort {@code pooled} then has the variants that
   * all of them find and the whole pilot lacks, each counted once.
   *
   * @see IngestPilot#withAncestry
   */
  public static PredictFollowUp ofMix(Map<String, Integer> people) {
    Require.atLeast("the number of ancestries in a mix", people.size(), 1);
    return of(new FollowUp(0, 0, people, Protocol.PAPER, 0, FollowUp.DEFAULT_COPIES));
  }

  /** Each cohort grown to a multiple of its size, the pilot included. */
  public static PredictFollowUp byFactor(double factor) {
    Require.atLeast("the factor, which includes the pilot,", factor, 1);
    return of(new FollowUp(factor, 0, Protocol.PAPER, 0, FollowUp.DEFAULT_COPIES));
  }

  @Internal
  public static PredictFollowUp of(FollowUp followUp) {
    return new PredictFollowUp(followUp);
  }

  /** Reads the follow-up at this depth. By default it is called as completely as the pilot was. */
  public PredictFollowUp atDepth(CallingRule rule, double depth) {
    Require.positive("the depth", depth);
    return of(
        new FollowUp(
            followUp.factor(),
            followUp.people(),
            followUp.mix(),
            followUp.protocol().withCalling(rule),
            depth,
            followUp.mostCopies()));
  }

  /** Forecasts new k-tons up to this k, which may be at most 200. The default is 3. */
  public PredictFollowUp upToCopies(int copies) {
    return of(
        new FollowUp(
            followUp.factor(),
            followUp.people(),
            followUp.mix(),
            followUp.protocol(),
            followUp.depth(),
            copies));
  }

  @Override
  public PCollection<Forecast> expand(PCollection<Fit> fits) {
    return Step.map(
        fits,
        "Forecast",
        RecordCoder.of(Forecast.class),
        fit -> Forecaster.eachCohort(fit, followUp));
  }
}
