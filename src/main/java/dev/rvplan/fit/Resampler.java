package dev.rvplan.fit;

import dev.rvplan.common.Interval;
import dev.rvplan.common.Tuning;
import dev.rvplan.fit.arms.Arms;
import dev.rvplan.fit.arms.ArmsFitter;
import dev.rvplan.fit.arms.PersonCounts;
import dev.rvplan.fit.arms.SharedFit;
import dev.rvplan.fit.spectrum.CohortFitter;
import dev.rvplan.fit.spectrum.CohortFitters;
import dev.rvplan.model.Arm;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Dispersion;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.Variates;
import dev.rvplan.pilot.Cohort;
import java.util.ArrayList;
import java.util.List;

/**
 * Makes the bootstrap replicates of a fit. Each is seeded by its index, so they can be made in any
 * order and on any worker.
 */
public final class Resampler {
  private final FitInputs inputs;
  private final PersonCounts rare;
  private final CohortFitters cohorts;
  private final ArmsFitter both;

  public Resampler(FitInputs inputs) {
    this.inputs = inputs;
    rare = PersonCounts.of(inputs.pilot().cohorts(), inputs.rarity());
    cohorts = new CohortFitters(inputs);
    both = new ArmsFitter(inputs, rare);
  }

  /** The replicates with indexes from one up to another. */
  public List<BootstrapReplicate> replicates(Fit estimate, int from, int to) {
    if (estimate.cohorts().isEmpty() || from >= to) {
      return List.of();
    }
    Arms arms = estimate.arms();
    SharedFit shared = arms == null ? null : arms.shared();
    List<CohortFitter> fitters = cohorts.ownFitters();
    if (shared != null && inputs.spec() instanceof ModelSpec.Hierarchical spec) {
      fitters.add(cohorts.pooledFitter(spec, shared));
    }
    List<BootstrapReplicate> replicates = new ArrayList<>();
    for (int index = from; index < to; index++) {
      List<List<RateMeasure>> measures = new ArrayList<>();
      for (CohortFitter fitter : fitters) {
        CohortFit fit = estimate.cohorts().get(measures.size());
        // Seeded by role, so that a cohort's interval depends neither on its label nor on the
        // others.
        long role = List.of(Arm.CASES.label(), Cohort.POOLED).indexOf(fit.cohort()) + 2L;
        measures.add(fitter.refit(fit, new Variates(inputs.seed() + 1_000_003 * role, index)));
      }
      // The ratio's error dominates that of power, so it takes evenly spaced quantiles, not draws.
      double z = Special.probit((index + 0.5) / inputs.replicates());
      double factor =
          shared == null
              ? 1
              : Math.pow(shared.ratio().high() / shared.ratio().estimate(), z / Interval.Z);
      Variates random = new Variates(inputs.seed(), index);
      CohortModel model =
          inputs.spec().given().isPresent()
              ? null
              : both.model(measures.stream().map(own -> own.get(0)).toList(), shared, factor);
      replicates.add(
          new BootstrapReplicate(index, measures, model, varied(estimate.dispersion(), random)));
    }
    return replicates;
  }

  /**
   * Resampling people cannot show the outliers that the pilot happened to lack, nor how the
   * dispersion will differ in a larger sample, so its excess over 1 gets a further error. An
   * assumed dispersion gets the spread that real pilots have around it.
   */
  private Dispersion varied(Dispersion estimate, Variates random) {
    Dispersion drawn = rare.measurable() ? rare.dispersion(random::gamma) : estimate;
    double factor =
        Math.exp(
            (estimate.assumed() ? Tuning.ASSUMED_DISPERSION_ERROR : Tuning.DISPERSION_ERROR)
                * random.normal());
    double local =
        (drawn.local() - 1) / Math.max(1e-9, drawn.overall() - 1)
            + Tuning.LINKED_SHARE_ERROR * random.normal();
    return new Dispersion(
        1 + factor * (drawn.overall() - 1),
        1 + factor * (drawn.overall() - 1) * Special.clamp(local, 0, 1),
        drawn.mean(),
        drawn.assumed());
  }
}
