package dev.rvplan.study;

import dev.rvplan.calling.Protocol;
import dev.rvplan.common.Warning;
import dev.rvplan.design.question.Question;
import dev.rvplan.fit.FitSettings;
import dev.rvplan.fit.ModelSpec;
import dev.rvplan.forecast.GrowthRequest;
import dev.rvplan.model.Phenotype;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One combination of a study's sweep, under one assay; a study without either has one.
 *
 * @param labels its label on each axis of the sweep
 * @param assay its name; empty if the study lists none
 * @param question null if the study only forecasts
 * @param checkReplicates how many studies to simulate at the chosen design; 0 for none
 * @param defaultCalling whether the paper's calling rule is in use only because no other was named
 * @param cautions what the study file alone gives cause to warn of
 */
public record SweepPoint(
    List<String> labels,
    String assay,
    FitSettings fit,
    @Nullable Question question,
    GrowthRequest growth,
    int checkReplicates,
    Simulation simulation,
    boolean defaultCalling,
    List<Warning> cautions)
    implements Serializable {
  /** The same question under other labels and cautions. */
  SweepPoint with(List<String> otherLabels, List<Warning> otherCautions) {
    return new SweepPoint(
        otherLabels,
        assay,
        fit,
        question,
        growth,
        checkReplicates,
        simulation,
        defaultCalling,
        otherCautions);
  }

  /** How the follow-up is called, which under an assay need not be as the pilot was. */
  public Protocol protocol() {
    return question == null ? fit.protocol() : question.testing().protocol();
  }

  /**
   * What is known of the people. The share in a trait's tails is not settled yet, and stands at a
   * half.
   */
  public Phenotype phenotype() {
    Phenotype own =
        fit.spec() instanceof ModelSpec.Assumed assumed
            ? assumed.effect().phenotype()
            : Phenotype.DISEASE;
    return question != null && question.screening() != null ? own.inTails(0.5) : own;
  }
}
