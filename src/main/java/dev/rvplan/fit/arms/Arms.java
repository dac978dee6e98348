package dev.rvplan.fit.arms;

import dev.rvplan.common.Interval;
import dev.rvplan.fit.BootstrapReplicate;
import dev.rvplan.fit.ModelSpec;
import dev.rvplan.fit.spectrum.MixtureFit;
import dev.rvplan.model.ArmDraws;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Dispersion;
import dev.rvplan.model.Draws;
import dev.rvplan.model.Effect;
import dev.rvplan.model.HierarchicalModel;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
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
 * @param effect the one that the cases were derived from, if it was assumed
 */
public record Arms(
    CohortModel model,
    ArmDraws pilot,
    @Nullable Interval excess,
    boolean excessMeasured,
    boolean effectFitted,
    @Nullable SharedFit shared,
    List<CohortModel> copies,
    List<Dispersion> dispersions,
    @Nullable Effect effect)
    implements Serializable {

  /** The estimate, before any resample. */
  static Arms of(
      CohortModel model,
      ArmDraws pilot,
      @Nullable Interval excess,
      boolean excessMeasured,
      boolean effectFitted,
      @Nullable SharedFit shared) {
    return new Arms(
        model, pilot, excess, excessMeasured, effectFitted, shared, List.of(), List.of(), null);
  }

  public Arms assuming(ModelSpec spec) {
    return assuming(spec instanceof ModelSpec.Assumed assumed ? assumed.effect() : null);
  }

  public Arms assuming(@Nullable Effect assumed) {
    return new Arms(
        model, pilot, excess, excessMeasured, effectFitted, shared, copies, dispersions, assumed);
  }

  /** These arms with their model, and each copy of it, changed alike. */
  public Arms changed(UnaryOperator<CohortModel> change) {
    return with(change.apply(model), pilot, copies.stream().map(change).toList());
  }

  /** The same difference between the arms, in a mix of ancestries. */
  public Arms on(MixtureFit mixture, boolean unseen) {
    BiFunction<CohortModel, Integer, CohortModel> rebased =
        (own, copy) ->
            new HierarchicalModel(
                mixture.measure(copy, unseen), ((HierarchicalModel) own).components());
    return with(
        rebased.apply(model, MixtureFit.ESTIMATE),
        unseen ? new ArmDraws(pilot.cases(), Draws.NONE) : pilot,
        IntStream.range(0, copies.size())
            .mapToObj(copy -> rebased.apply(copies.get(copy), copy))
            .toList());
  }

  private Arms with(CohortModel other, ArmDraws known, List<CohortModel> otherCopies) {
    return new Arms(
        other,
        known,
        excess,
        excessMeasured,
        effectFitted,
        shared,
        otherCopies,
        dispersions,
        effect);
  }

  public static Arms given(CohortModel model) {
    return of(model, ArmDraws.NONE, null, false, false, null);
  }

  /** Whether the pilot is too weak to say that cases have more rare variants, or fewer. */
  public boolean excessInDoubt() {
    return effectFitted && excess != null && excess.covers(1);
  }

  public Arms with(List<BootstrapReplicate> replicates) {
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
        replicates.stream().map(BootstrapReplicate::dispersion).toList(),
        effect);
  }
}
