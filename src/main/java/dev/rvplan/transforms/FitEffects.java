package dev.rvplan.transforms;

import dev.rvplan.common.Api;
import dev.rvplan.fit.Fit;
import dev.rvplan.ingest.genes.Evidence;
import dev.rvplan.ingest.genes.EvidenceMatch;
import dev.rvplan.study.Study;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;

/**
 * Learns the distribution of effects from a study's earlier results, by empirical Bayes.
 *
 * <pre>{@code
 * PCollection<Fit> fit =
 *     pipeline.apply(IngestPilot.of(study)).apply(FitModel.of(study)).apply(FitEffects.of(study));
 * }</pre>
 *
 * <p>Each fit comes back with its {@link Fit#learnedEffects}. That of a study without evidence
 * comes back as it is.
 */
@Api
public final class FitEffects extends PTransform<PCollection<Fit>, PCollection<Fit>> {
  private static final long serialVersionUID = 1L;

  private final Evidence evidence;

  private FitEffects(Evidence evidence) {
    this.evidence = evidence;
  }

  /** Reads the study's {@code evidence}. */
  public static FitEffects of(Study study) {
    return new FitEffects(study.evidence());
  }

  @Override
  public PCollection<Fit> expand(PCollection<Fit> fits) {
    return Step.map(
        fits, "Learn", RecordCoder.of(Fit.class), fit -> EvidenceMatch.learn(fit, evidence));
  }
}
