package dev.rvplan.fit;

import dev.rvplan.common.Interval;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.fit.arms.Arms;
import dev.rvplan.fit.arms.SharedFit;
import dev.rvplan.fit.spectrum.Backtest;
import dev.rvplan.fit.spectrum.ClassCount;
import dev.rvplan.fit.spectrum.PriorChoice;
import dev.rvplan.model.Arm;
import dev.rvplan.model.FrequencyLaw;
import dev.rvplan.pilot.Cohort;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.ReadDepth;
import dev.rvplan.pilot.Spectrum;
import dev.rvplan.pilot.StageCount;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks for the faults of a pilot or a fit that would make a confident answer wrong. */
final class PilotChecks {
  private static final int FEW_VARIANTS = 50;
  private static final int FEW_DRAWS = 20;

  /** Odds of 150 to 1, which Kass and Raftery (1995) call very strong. */
  private static final double STRONG_LOG_ODDS = 5;

  private final List<Warning> warnings = new ArrayList<>();

  private PilotChecks() {}

  static List<Warning> run(Pilot pilot, List<CohortFit> fits, @Nullable Arms arms, int ploidy) {
    PilotChecks checks = new PilotChecks();
    if (arms != null) {
      checks.excess(arms);
    }
    boolean caught =
        pilot.warnings().stream().anyMatch(warning -> warning.code().equals("singletons-removed"));
    if (!caught) {
      (pilot.pooled() != null ? List.of(pilot.whole()) : pilot.cohorts())
          .forEach(cohort -> checks.singletons(cohort.spectrum()));
    }
    // Under a shared base, the arms' own fits are only reported.
    boolean shared = arms != null && arms.shared() != null;
    fits.stream()
        .filter(fit -> !shared || fit.cohort().equals(Cohort.POOLED))
        .filter(fit -> !fit.curve().isGiven())
        .forEach(checks::fit);
    pilot
        .cohort(Arm.CASES.label())
        .ifPresent(
            cases ->
                pilot
                    .cohort(Arm.CONTROLS.label())
                    .ifPresent(controls -> checks.arms(cases, controls)));
    checks.stages(pilot.stages());

    pilot.cohorts().stream()
        .filter(cohort -> cohort.size() > 0 && PilotCalling.ploidyOf(cohort) != ploidy)
        .findFirst()
        .ifPresent(
            cohort ->
                checks.warn(
                    "ploidy-mismatch",
                    "The pilot's people have "
                        + PilotCalling.ploidyOf(cohort)
                        + " chromosomes each, but the follow-up is planned with "
                        + ploidy
                        + ". Leave the ploidy out to take the pilot's."));
    checks.warnings.addAll(pilot.warnings());
    return checks.warnings;
  }

  private void excess(Arms arms) {
    Interval excess = arms.excess();
    if (excess != null && arms.excessInDoubt()) {
      warn(
          "no-excess",
          "The pilot shows no excess of rare variants in cases: the ratio to controls is "
              + Words.rough(excess.estimate())
              + " (95% interval "
              + Words.rough(excess.low())
              + " to "
              + Words.rough(excess.high())
              + "), which chance alone could give. Do not plan on the power that follows from it."
              + " Plan for the smallest effect that would matter to you, with the effect key, or"
              + " enlarge the pilot.");
    }
    SharedFit shared = arms.shared();
    if (shared != null
        && shared.precision().low() < shared.precision().high()
        && shared.precision().estimate() < FrequencyLaw.NO_DRIFT) {
      warn(
          "arms-drift",
          "Cases and controls share fewer rare variants than halves of one population would (b = "
              + Words.rough(shared.precision().estimate())
              + "). Different ancestry, relatives or separate calling can do that, and can pass for"
              + " an association. Check how the arms were matched.");
    }
  }

  /** Every rate measure here has at least twice as many singletons as doubletons. */
  private void singletons(Spectrum spectrum) {
    double singletons = spectrum.ktons(1);
    double nextFour = spectrum.between(2, 5);
    boolean scarce =
        singletons + 3 * Math.sqrt(singletons) < Math.max(spectrum.ktons(2) * 0.8, nextFour * 0.4)
            || singletons < 0.02 * spectrum.variants();
    if (spectrum.draws() >= FEW_DRAWS && spectrum.variants() >= 20 && scarce) {
      warn(
          "singletons-removed",
          Words.quote(spectrum.cohort())
              + " has "
              + Words.count(singletons)
              + " singletons and "
              + Words.count(spectrum.ktons(2))
              + " doubletons among "
              + Words.count(spectrum.variants())
              + " variants. Sequencing finds far more singletons, so these look like array data or"
              + " a filtered panel. Forecasts from them are too low; use unfiltered sequence"
              + " calls.");
    }
  }

  private void fit(CohortFit fit) {
    String name = Words.quote(fit.cohort());
    if (fit.observed().variants() < FEW_VARIANTS || fit.observed().draws() < FEW_DRAWS) {
      warn(
          "few-variants",
          name
              + " has "
              + Words.count(fit.observed().variants())
              + " variants in "
              + fit.observed().draws()
              + " chromosomes, too few to determine the model. The forecasts rest mostly on prior"
              + " assumptions; add people or regions.");
    }
    if (!fit.curve().converged()) {
      warn(
          "fit-failed",
          "The fit to "
              + name
              + " did not converge, so its forecasts are not to be trusted. Look at its spectrum in"
              + " the report.");
    }
    PriorChoice choice = fit.priorChoice();
    if (choice.used() && choice.logOdds() < -STRONG_LOG_ODDS) {
      warn(
          "prior-misfit",
          "The spectrum of "
              + name
              + " does not have the shape of the prior "
              + Words.quote(choice.offered())
              + " that was asked for, so forecasts from it may be far off. Let the evidence choose"
              + " with --prior auto (model.prior in a study).");
    }
    ClassCount singletons = fit.classes().get(0);
    double total = fit.classes().stream().mapToDouble(ClassCount::observed).sum();
    double off =
        fit.classes().stream()
            .mapToDouble(
                each ->
                    Math.max(
                        0,
                        Math.abs(each.observed() - each.fitted()) - 2 * Math.sqrt(each.fitted())))
            .sum();
    if (Math.abs(singletons.observed() - singletons.fitted())
            > 0.15 * singletons.observed() + 3 * Math.sqrt(singletons.fitted())
        || off > 0.35 * total) {
      warn(
          "poor-fit",
          "The model fits "
              + name
              + " poorly: it gives "
              + Words.count(singletons.fitted())
              + " singletons for "
              + Words.count(singletons.observed())
              + " observed, and misplaces "
              + Words.percent(Math.min(1, off / Math.max(1, total)))
              + " of the rare variants. Treat its forecasts as rough.");
    }
    if (!fit.boundary().isEmpty()) {
      warn(
          "fit-boundary",
          "The single beta process fitted to "
              + name
              + " sits on a boundary ("
              + fit.boundary()
              + "), so its parameters are limits, not estimates. "
              + (fit.curve().equals(fit.paper())
                  ? "The forecasts rest on it."
                  : "The forecasts use the default fit instead."));
    }
    Backtest backtest = fit.backtest();
    if (backtest != null
        && !backtest.forecast().covers(backtest.observed())
        && Math.abs(backtest.error()) > 0.2) {
      warn(
          "backtest-missed",
          "Fitted to a subsample of "
              + name
              + ", the model forecast "
              + Words.count(backtest.forecast().estimate())
              + " new variants in the rest, which holds "
              + Words.count(backtest.observed())
              + ". Expect errors at least as large in the follow-up.");
    }
  }

  private void arms(Cohort cases, Cohort controls) {
    ReadDepth inCases = cases.depth();
    ReadDepth inControls = controls.depth();
    if (inCases != null
        && inControls != null
        && Math.abs(Math.log(inCases.mean() / inControls.mean())) > Math.log(1.2)) {
      warn(
          "depth-differs",
          "The mean depth is "
              + Words.rough(inCases.mean())
              + " in cases and "
              + Words.rough(inControls.mean())
              + " in controls. Deeper reads find more rare variants, which can pass for an excess."
              + " Downsample the deeper arm and call both again.");
    }
    if (Math.abs(cases.callRate() - controls.callRate()) > 0.03) {
      warn(
          "missingness-differs",
          missing(cases)
              + " of calls are missing in cases and "
              + missing(controls)
              + " in controls. The fit allows for that, but it suggests that the arms were"
              + " processed differently. Try a least call rate.");
    }
  }

  private static String missing(Cohort cohort) {
    return Words.percent(Math.rint(1000 * (1 - cohort.callRate())) / 1000);
  }

  private void stages(List<StageCount> stages) {
    DoubleSummaryStatistics shares =
        stages.stream()
            .mapToDouble(
                stage ->
                    stage.own().cohort(Arm.CASES.label()).map(Cohort::size).orElse(0)
                        / (double) stage.own().whole().size())
            .summaryStatistics();
    if (stages.size() > 1 && shares.getMax() - shares.getMin() > 0.4) {
      warn(
          "arms-by-stage",
          "Cases are "
              + Words.percent(shares.getMin())
              + " of one stage and "
              + Words.percent(shares.getMax())
              + " of another, so any difference in how the stages were called or filtered passes"
              + " for an excess. Call all stages jointly, or plan for an assumed effect.");
    }
  }

  private void warn(String code, String message) {
    warnings.add(new Warning(code, message));
  }
}
