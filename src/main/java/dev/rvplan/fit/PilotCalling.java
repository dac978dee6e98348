package dev.rvplan.fit;

import dev.rvplan.calling.CallingRule;
import dev.rvplan.calling.Coverage;
import dev.rvplan.calling.FalseCalls;
import dev.rvplan.calling.Protocol;
import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.model.Draws;
import dev.rvplan.pilot.Cohort;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.ReadDepth;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * How completely a pilot's variants were called, from its depths and missing calls.
 *
 * @param lostTogether the chromosomes that are read or lost as one
 * @param coverage the unevenness of coverage, if it was to be measured
 * @param stages one for each stage, or one for a pilot without stages
 * @param falseCalls those of an average person
 */
public record PilotCalling(
    int ploidy,
    int lostTogether,
    @Nullable Coverage coverage,
    List<StageCalls> stages,
    FalseCalls falseCalls)
    implements Serializable {
  private static final double LEAST_PROBABILITY = 0.01;

  /**
   * One stage's calls.
   *
   * @param depth 0 if they are taken as complete
   */
  public record StageCalls(double depth, List<CohortCalls> cohorts) implements Serializable {}

  /** A cohort's chromosomes in one stage, and the chance that a copy on one was called. */
  public record CohortCalls(String name, int draws, double probability) implements Serializable {}

  static PilotCalling of(Pilot pilot, FitSettings settings) {
    Cohort whole = pilot.cohorts().isEmpty() ? null : pilot.whole();
    ReadDepth depth = whole == null ? null : whole.depth();
    if (settings.measuredCoverage() && depth == null) {
      throw new BadInputException(
          "calling.coverage_cv is 'auto', but the pilot has no FORMAT/DP to measure it from; give a"
              + " number");
    }
    Coverage coverage =
        settings.measuredCoverage() && depth != null
            ? Coverage.measured(depth.mean(), depth.variance())
            : null;
    Protocol given = settings.protocol();
    int ploidy =
        settings.ploidyGiven() || whole == null || whole.size() == 0
            ? given.ploidy()
            : ploidyOf(whole);
    CallingRule rule = given.adapted(ploidy, coverage).calling();
    List<StageCalls> stages = new ArrayList<>();
    double sites = 0;
    double rate = 0;
    for (int stage = 0; whole != null && stage < Math.max(1, pilot.stages().size()); stage++) {
      Pilot part = pilot.stages().isEmpty() ? pilot : pilot.stages().get(stage).own();
      StageCalls calls = calls(part, settings.readings().get(stage), rule);
      stages.add(calls);
      FalseCalls own = calls.depth() == 0 ? FalseCalls.NONE : rule.falseCalls(calls.depth());
      sites = Math.max(sites, own.sites());
      rate += own.rate() * part.whole().spectrum().draws() / whole.spectrum().draws();
    }
    return new PilotCalling(
        ploidy,
        given.genotypeDropout() ? ploidy : 1,
        coverage,
        stages,
        new FalseCalls(sites, rate));
  }

  /** The same for a part of the sequenced bases, which has that share of the false calls. */
  PilotCalling inShare(double share) {
    return new PilotCalling(
        ploidy,
        lostTogether,
        coverage,
        stages,
        new FalseCalls(share * falseCalls.sites(), falseCalls.rate()));
  }

  static int ploidyOf(Cohort cohort) {
    return Math.max(1, Math.min(8, cohort.spectrum().draws() / cohort.size()));
  }

  private static double depth(Pilot part, PilotDepth stated) {
    if (stated.depth() != PilotDepth.MEASURED) {
      return stated.depth();
    }
    ReadDepth measured = part.whole().depth();
    if (measured == null) {
      throw new BadInputException(
          stated.key()
              + " is 'auto', but the genotypes have no FORMAT/DP to measure it from; give a number,"
              + " or leave it out");
    }
    return measured.mean();
  }

  /**
   * A site that went uncalled for want of reads is already in the calling rule's φ when the depth
   * was measured over those sites too. Cohorts then differ from that φ as their call rates do from
   * the mean.
   */
  private static StageCalls calls(Pilot part, PilotDepth stated, CallingRule rule) {
    double depth = depth(part, stated);
    double phi = callProbability(stated, depth, rule);
    List<Cohort> cohorts = part.cohorts();
    double meanCallRate =
        cohorts.stream().mapToDouble(each -> each.callRate() * each.spectrum().draws()).sum()
            / cohorts.stream().mapToDouble(each -> each.spectrum().draws()).sum();
    double called = stated.depth() == PilotDepth.MEASURED ? Math.min(1, phi / meanCallRate) : phi;
    return new StageCalls(
        depth,
        cohorts.stream()
            .map(
                each ->
                    new CohortCalls(each.name(), each.spectrum().draws(), each.callRate() * called))
            .toList());
  }

  /**
   * A cohort of the whole pilot. For rare variants, stages at several depths act as their mean φ.
   */
  public Draws draws(Cohort cohort) {
    return draws(cohort.name()::equals, 0, stages.size());
  }

  /** Everyone's chromosomes in a range of stages, the last left out. */
  public Draws pooledDraws(int fromStage, int toStage) {
    return draws(name -> true, fromStage, toStage);
  }

  private Draws draws(Predicate<String> wanted, int fromStage, int toStage) {
    long count = 0;
    double read = 0;
    for (StageCalls stage : stages.subList(fromStage, toStage)) {
      for (CohortCalls own : stage.cohorts()) {
        if (wanted.test(own.name())) {
          count += own.draws();
          read += own.draws() * own.probability();
        }
      }
    }
    return new Draws(count, count == 0 ? 1 : Math.min(1, read / count), lostTogether);
  }

  /** Refuses a stated depth at which almost nothing would have been called. */
  public static void check(FitSettings settings) {
    settings.readings().stream()
        .filter(stated -> stated.depth() != PilotDepth.MEASURED && !settings.measuredCoverage())
        .forEach(stated -> callProbability(stated, stated.depth(), settings.protocol().calling()));
  }

  private static double callProbability(PilotDepth stated, double depth, CallingRule rule) {
    double phi = depth == 0 ? 1 : rule.callProbability(depth);
    if (phi < LEAST_PROBABILITY) {
      throw new BadInputException(
          "at "
              + stated.key()
              + " "
              + Words.rough(depth)
              + ", a rule that calls variants "
              + rule.describe()
              + " finds "
              + Words.percent(phi)
              + " of them, too few to fit; describe the caller that was really used, or leave the"
              + " depth out");
    }
    return phi;
  }
}
