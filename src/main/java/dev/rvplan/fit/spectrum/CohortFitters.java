package dev.rvplan.fit.spectrum;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.fit.FitInputs;
import dev.rvplan.fit.FixedParameters;
import dev.rvplan.fit.ModelSpec;
import dev.rvplan.fit.PilotCalling;
import dev.rvplan.fit.arms.SharedFit;
import dev.rvplan.fit.arms.SharedFitter;
import dev.rvplan.model.Arm;
import dev.rvplan.model.ArmDraws;
import dev.rvplan.model.Draws;
import dev.rvplan.model.Drift;
import dev.rvplan.model.FrequencyLaw;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.pilot.Cohort;
import dev.rvplan.pilot.Pilot;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Sets up the fit of each of a pilot's spectra: a cohort's own, and the base that the arms share.
 */
public final class CohortFitters {
  private final FitInputs inputs;
  private final Pilot pilot;
  private final PilotCalling calling;
  private final int ploidy;

  public CohortFitters(FitInputs inputs) {
    this.inputs = inputs;
    pilot = inputs.pilot();
    calling = inputs.calling();
    ploidy = calling.ploidy();
  }

  /** One for each cohort, and one for both together if there are ancestries. */
  public List<CohortFitter> ownFitters() {
    List<CohortFitter> fitters = new ArrayList<>();
    pilot
        .cohorts()
        .forEach(
            cohort ->
                fitters.add(
                    CohortFitter.of(
                        cohort,
                        calling.draws(cohort),
                        fixed(cohort.name()),
                        inputs,
                        ploidy,
                        calling.falseCalls())));
    Cohort pooled = pilot.pooled();
    if (pooled != null && pooled.sharing() != null) {
      fitters.add(
          CohortFitter.of(
              pooled,
              calling.pooledDraws(0, 1),
              FixedParameters.NONE,
              inputs,
              ploidy,
              calling.falseCalls()));
    }
    return fitters;
  }

  public FixedParameters fixed(String cohort) {
    boolean controls = cohort.equals(Arm.CONTROLS.label());
    if (inputs.spec() instanceof ModelSpec.Independent spec) {
      return controls
          ? spec.controls()
          : cohort.equals(Arm.CASES.label()) ? spec.cases() : FixedParameters.NONE;
    }
    return controls && inputs.spec() instanceof ModelSpec.Assumed spec
        ? spec.population()
        : FixedParameters.NONE;
  }

  public ArmDraws armDraws() {
    Function<Arm, Draws> draws =
        arm -> pilot.cohort(arm.label()).map(calling::draws).orElse(Draws.NONE);
    return new ArmDraws(draws.apply(Arm.CASES), draws.apply(Arm.CONTROLS));
  }

  public CohortFitter pooledFitter(ModelSpec.Hierarchical spec, @Nullable SharedFit shared) {
    Cohort pooled = pilot.pooled();
    if (pooled == null || pooled.sharing() != null) {
      throw new BadInputException(
          "the hierarchical model is fitted from genotypes of both arms, but the pilot has only "
              + (pilot.whole().size() == 0 ? "the spectra of " : "")
              + Words.list(pilot.cohorts().stream().map(Cohort::name).toList())
              + "; give pilot.samples with cases and controls, assume an effect, or set model.kind:"
              + " independent");
    }
    ArmDraws draws = armDraws();
    return new CohortFitter(
        pooled,
        pilot.cohorts(),
        List.of(draws.cases(), draws.controls()),
        shared == null
            ? List.of(Drift.NONE, Drift.NONE)
            : List.of(shared.cases(), shared.controls()),
        spec.base(),
        inputs,
        ploidy,
        calling.falseCalls());
  }

  /** Alternates between the base measure and the arms' laws until b stops moving. */
  public SharedFit fitShared(ModelSpec.Hierarchical spec) {
    RateMeasure base = pooledFitter(spec, null).curve().measure();
    SharedFitter fitter =
        new SharedFitter(pilot, spec, armDraws(), inputs.rarity(), calling.falseCalls(), ploidy);
    SharedFit shared = fitter.fit(base);
    for (int round = 0; round < 8 && shared.cases().b() < FrequencyLaw.NO_DRIFT; round++) {
      double before = shared.cases().b();
      shared = fitter.fit(pooledFitter(spec, shared).curve().measure());
      if (shared.cases().b() == before) {
        break;
      }
    }
    return shared;
  }
}
