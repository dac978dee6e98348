package dev.rvplan.fit.arms;

import dev.rvplan.calling.FalseCalls;
import dev.rvplan.common.Interval;
import dev.rvplan.common.Tuning;
import dev.rvplan.fit.ModelSpec;
import dev.rvplan.model.ArmDraws;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Drift;
import dev.rvplan.model.FrequencyLaw;
import dev.rvplan.model.HierarchicalModel;
import dev.rvplan.model.JointSpectrum;
import dev.rvplan.model.Rarity;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.numerics.GoldenSectionSearch;
import dev.rvplan.numerics.IntegerBisection;
import dev.rvplan.numerics.Special;
import dev.rvplan.pilot.AlleleCountBins;
import dev.rvplan.pilot.JointCell;
import dev.rvplan.pilot.Pilot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * Fits a and b of the hierarchical model from how the copies of rare variants split between the
 * arms. Given their totals, the splits say little of the base measure, and the totals little of a
 * and b, so the two are fitted in turn and a misfit of one cannot pass for the other.
 */
public final class SharedFitter {

  private static final double MOST_LOG_RATIO = 7;

  private final ModelSpec.Hierarchical spec;
  private final List<JointCell> cells;
  private final ArmDraws draws;
  private final PersonCounts rare;
  private final double logAlleleRatio;
  private final double splitDispersion;
  private final FalseCalls falseCalls;
  private final int ploidy;
  private final boolean mayDrift;

  public SharedFitter(
      Pilot pilot,
      ModelSpec.Hierarchical spec,
      ArmDraws draws,
      Rarity rarity,
      FalseCalls falseCalls,
      int ploidy) {
    this.spec = spec;
    this.draws = draws;
    this.falseCalls = falseCalls;
    this.ploidy = ploidy;
    cells = pilot.joint();
    rare = PersonCounts.of(pilot.cohorts(), rarity);
    double[] alleles = ExcessRatio.pooledAlleles(pilot, rare);
    logAlleleRatio = Math.log(alleles[0] / alleles[1]);
    PersonCounts shared =
        new PersonCounts(pilot.cohorts(), 1, AlleleCountBins.of(JointCell.MOST_COPIES));
    // Linked variants repeat one split many times over, which the likelihood would take for drift.
    splitDispersion =
        shared.measurable()
            ? Math.max(1, shared.varianceOverMean())
            : Tuning.USUAL_SPLIT_DISPERSION;
    mayDrift = rarity.mostFrequency() == 0;
  }

  /** The best a and b for a base measure. The ratio's interval is left for the caller to widen. */
  public SharedFit fit(RateMeasure base) {
    List<String> pinned = new ArrayList<>();
    Double givenB =
        spec.controls().b() != null
            ? spec.controls().b()
            : spec.cases().b() != null ? spec.cases().b() : spec.controls().a();
    if (spec.controls().whole().isEmpty()) {
      pinned.add(
          "the controls' a equals their b, since a change of a / b in both arms is a change of the"
              + " base measure");
    }
    if (spec.cases().b() == null || spec.controls().b() == null) {
      pinned.add("both arms have one b, since two cohorts show only how far apart they are");
    }
    Interval precision = givenB != null ? Interval.certain(givenB) : precision(base);
    if (givenB == null && precision.estimate() == FrequencyLaw.NO_DRIFT) {
      pinned.add(
          mayDrift
              ? "b is infinite (shown as 1e12), since the arms share their variants as evenly as"
                  + " halves of one population would"
              : "b is infinite (shown as 1e12), since rarity by frequency is computed without"
                  + " drift");
    }
    Drift cases = cases(base, precision.estimate());
    return new SharedFit(
        cases,
        controls(precision.estimate()),
        Interval.certain(cases.a() / cases.b()),
        spec.cases().b() != null ? Interval.certain(cases.b()) : precision,
        pinned);
  }

  private Drift controls(double precision) {
    Double a = spec.controls().a();
    Double b = spec.controls().b();
    return new Drift(a != null ? a : b != null ? b : precision, b != null ? b : precision);
  }

  /** The cases' a that gives the observed ratio of rare alleles. */
  private Drift cases(RateMeasure base, double precision) {
    Double givenB = spec.cases().b();
    double b = givenB != null ? givenB : precision;
    Double a = spec.cases().a();
    if (a != null) {
      return new Drift(a, b);
    }
    DoubleUnaryOperator gap =
        logRatio -> {
          CohortModel model =
              HierarchicalModel.of(base, new Drift(b * Math.exp(logRatio), b), controls(precision));
          return Math.log(ExcessRatio.alleleRatio(spectrum(model, rare.mostCopies()), rare))
              - logAlleleRatio;
        };
    double low = Special.clamp(-gap.applyAsDouble(0) - 1.5, -MOST_LOG_RATIO, MOST_LOG_RATIO - 3);
    double high = low + 3;
    if (gap.applyAsDouble(low) > 0 || gap.applyAsDouble(high) < 0) {
      low = -MOST_LOG_RATIO;
      high = MOST_LOG_RATIO;
    }
    double logRatio =
        !(gap.applyAsDouble(low) < 0)
            ? low
            : !(gap.applyAsDouble(high) > 0)
                ? high
                : new BrentSolver(1e-7).solve(200, gap::applyAsDouble, low, high);
    return new Drift(b * Math.exp(logRatio), b);
  }

  private JointSpectrum spectrum(CohortModel model, int copies) {
    return model
        .expected(draws, ArmDraws.NONE, copies)
        .plusFalseCalls(
            falseCalls.sites(),
            falseCalls.rate() * draws.cases().count() / ploidy,
            falseCalls.rate() * draws.controls().count() / ploidy);
  }

  /** The profile likelihood of b, in steps of a sixteenth of a decade from 0.01. */
  private Interval precision(RateMeasure base) {
    if (!mayDrift) {
      return Interval.certain(FrequencyLaw.NO_DRIFT);
    }
    IntToDoubleFunction value = step -> 0.01 * Math.pow(10, step / 16.0);
    int last = (int) (16 * Math.log10(1e5 * draws.count()));
    Map<Integer, Double> known = new HashMap<>();
    IntToDoubleFunction profile =
        step ->
            known.computeIfAbsent(
                step,
                key ->
                    logLikelihood(
                        base, step == last ? FrequencyLaw.NO_DRIFT : value.applyAsDouble(step)));
    int best = GoldenSectionSearch.near(profile, last - 44, 0, last, 16, 1);
    double top = Math.max(profile.applyAsDouble(best), profile.applyAsDouble(last));
    IntPredicate plausible =
        step -> top - profile.applyAsDouble(step) < Interval.Z * Interval.Z / 2;
    int high = IntegerBisection.last(plausible, best, last + 1);
    boolean drifts = top - profile.applyAsDouble(last) > Tuning.DRIFT_EVIDENCE;
    return new Interval(
        drifts ? value.applyAsDouble(best) : FrequencyLaw.NO_DRIFT,
        value.applyAsDouble(IntegerBisection.last(plausible, best, -1) - 1),
        drifts && high < last ? value.applyAsDouble(high + 1) : FrequencyLaw.NO_DRIFT);
  }

  /**
   * The likelihood of the splits, given the totals. An effect may act on the rarest variants alone,
   * so each total is tilted to its own mean split, and only the spread around that speaks of b.
   */
  private double logLikelihood(RateMeasure base, double precision) {
    JointSpectrum expected =
        spectrum(
            HierarchicalModel.of(base, cases(base, precision), controls(precision)),
            JointCell.MOST_COPIES);
    double sum = 0;
    for (int copies = 2; copies <= JointCell.MOST_COPIES; copies++) {
      double[] observed = new double[copies + 1];
      double[] chances = new double[copies + 1];
      for (JointCell cell : cells) {
        observed[Math.min(copies, cell.inCases())] +=
            cell.copies() == copies ? (double) cell.variants() : 0;
      }
      int total = copies;
      Arrays.setAll(chances, i -> expected.at(i, total - i) + 1e-200);
      sum += tiltedLogLikelihood(observed, chances);
    }
    return sum / splitDispersion;
  }

  private static double tiltedLogLikelihood(double[] observed, double[] chances) {
    double variants = Arrays.stream(observed).sum();
    double target =
        IntStream.range(0, observed.length).mapToDouble(i -> i * observed[i]).sum()
            / Math.max(1, variants);
    for (int step = 0; step < 8; step++) {
      double total = Arrays.stream(chances).sum();
      double mean =
          IntStream.range(0, chances.length).mapToDouble(i -> i * chances[i]).sum() / total;
      double variance =
          IntStream.range(0, chances.length)
                  .mapToDouble(i -> (i - mean) * (i - mean) * chances[i])
                  .sum()
              / total;
      double tilt = Special.clamp((target - mean) / (variance + 1e-9), -0.5, 0.5);
      Arrays.setAll(chances, i -> chances[i] / total * Math.exp(tilt * (i - mean)) + 1e-200);
    }
    double total = Arrays.stream(chances).sum();
    return IntStream.range(0, observed.length)
        .mapToDouble(i -> observed[i] * Math.log(chances[i] / total))
        .sum();
  }
}
