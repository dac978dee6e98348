package dev.rvplan.study;

import dev.rvplan.calling.Protocol;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.design.Question;
import dev.rvplan.fit.FitSettings;
import dev.rvplan.fit.ModelSpec;
import dev.rvplan.forecast.GrowthRequest;
import dev.rvplan.model.Phenotype;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One combination of a study's sweep, under one assay; a study without either has one.
 *
 * @param labels its label on each axis of the sweep
 * @param assay its name; empty if the study lists none
 * @param question null if the study only forecasts
 * @param checkReplicates how many studies to simulate at the chosen design; 0 for none
 * @param defaultCalling whether the paper's calling rule is in use only because no other was named
 * @param examples the keys whose values are still made up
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
    List<String> examples)
    implements Serializable {
  /** The warning that is due while the study holds made-up numbers. */
  public Optional<Warning> exampleWarning() {
    return examples.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Warning(
                "example-values",
                "This answer rests on made-up values of "
                    + Words.all(examples)
                    + ". Put your own into the study file before you use it. If one is right as it"
                    + " stands, take it out of example_values."));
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
