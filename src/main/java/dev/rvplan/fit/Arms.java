package dev.rvplan.fit;

import dev.rvplan.common.Interval;
import dev.rvplan.model.ArmDraws;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Dispersion;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The fitted or given model of both arms.
 *
 * @param pilot the chromosomes that the pilot read in each arm
 * @param excess the excess ratio; null in a prior analysis
 * @param excessMeasured whether the pilot had both arms to measure it from
 * @param effectFitted whether the model's difference between the arms was estimated from the pilot
 * @param shared a and b, where a hierarchical model was fitted
 * @param copies the model under each resample; none if it was given
 * @param dispersions the dispersion under each resample
 */
public record Arms(
    CohortModel model,
    ArmDraws pilot,
    @Nullable Interval excess,
    boolean excessMeasured,
    boolean effectFitted,
    @Nullable SharedFit shared,
    List<CohortModel> copies,
    List<Dispersion> dispersions)
    implements Serializable {
  public static Arms given(CohortModel model) {
    return new Arms(model, ArmDraws.NONE, null, false, false, null, List.of(), List.of());
  }

  /** Whether the pilot is too weak to say that cases have more rare variants, or fewer. */
  public boolean excessInDoubt() {
    return effectFitted && excess != null && excess.covers(1);
  }

  Arms with(List<BootstrapReplicate> replicates) {
    return new Arms(
        model,
        pilot,
        excess,
        excessMeasured,
        effectFitted,
        shared,
        replicates.stream()
            .flatMap(replicate -> Optional.ofNullable(replicate.model()).stream())
            .toList(),
        replicates.stream().map(BootstrapReplicate::dispersion).toList());
  }
}
