package dev.rvplan.fit;

import dev.rvplan.calling.Coverage;
import dev.rvplan.calling.FalseCalls;
import dev.rvplan.calling.Protocol;
import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.model.Draws;
import dev.rvplan.pilot.Cohort;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.ReadDepth;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works out how completely a pilot's variants were called, from its depths and missing calls. */
final class PilotCalling {
  private static final double LEAST_PROBABILITY = 0.01;

  private final Pilot pilot;
  private final FitSettings settings;
  private final Protocol protocol;
  private final @Nullable Coverage coverage;

  PilotCalling(Pilot pilot, FitSettings settings) {
    this.pilot = pilot;
    this.settings = settings;
    Cohort whole = pilot.cohorts().isEmpty() ? null : pilot.whole();
    ReadDepth depth = whole == null ? null : whole.depth();
    if (settings.measuredCoverage() && depth == null) {
      throw new BadInputException(
          "calling.coverage_cv is 'auto', but the pilot has no FORMAT/DP to measure it from; give a"
              + " number");
    }
    coverage =
        settings.measuredCoverage() && depth != null
            ? Coverage.measured(depth.mean(), depth.variance())
            : null;
    Protocol given = settings.protocol();
    int ploidy =
        settings.ploidyGiven() || whole == null || whole.size() == 0
            ? given.ploidy()
            : ploidyOf(whole);
    protocol = given.adapted(ploidy, coverage);
  }

  static int ploidyOf(Cohort cohort) {
    return Math.max(1, Math.min(8, cohort.spectrum().draws() / cohort.size()));
  }

  Protocol protocol() {
    return protocol;
  }

  @Nullable Coverage measuredCoverage() {
    return coverage;
  }

  /** The depth of a stage, or of a pilot without stages; 0 if its calls are taken as complete. */
  double depth(int stage) {
    PilotDepth reading = settings.readings().get(stage);
    if (reading.depth() != PilotDepth.MEASURED) {
      return reading.depth();
    }
    ReadDepth measured = part(stage).whole().depth();
    if (measured == null) {
      throw new BadInputException(
          reading.key()
              + " is 'auto', but the genotypes have no FORMAT/DP to measure it from; give a number,"
              + " or leave it out");
    }
    return measured.mean();
  }

  private Pilot part(int stage) {
    return pilot.stages().isEmpty() ? pilot : pilot.stages().get(stage).own();
  }

  /**
   * The chance that a copy in one of a part's cohorts was called. A site that went uncalled for
   * want of reads is already in the calling rule's φ when the depth was measured over those sites
   * too. Cohorts then differ from that φ as their call rates do from the mean.
   */
  private double probability(int stage, Cohort cohort) {
    double depth = depth(stage);
    double phi = depth == 0 ? 1 : protocol.calling().callProbability(depth);
    if (phi < LEAST_PROBABILITY) {
      throw new BadInputException(
          "at "
              + settings.readings().get(stage).key()
              + " "
              + Words.rough(depth)
              + ", a rule that calls variants "
              + protocol.calling().describe()
              + " finds "
              + Words.percent(phi)
              + " of them, too few to fit; describe the caller that was really used, or leave the"
              + " depth out");
    }
    return cohort.callRate()
        * (settings.readings().get(stage).depth() == PilotDepth.MEASURED
            ? Math.min(1, phi / meanCallRate(stage))
            : phi);
  }

  private double meanCallRate(int stage) {
    List<Cohort> cohorts = part(stage).cohorts();
    return cohorts.stream().mapToDouble(each -> each.callRate() * each.spectrum().draws()).sum()
        / cohorts.stream().mapToDouble(each -> each.spectrum().draws()).sum();
  }

  /**
   * A cohort of the whole pilot. For rare variants, stages at several depths act as their mean φ.
   */
  Draws draws(Cohort cohort) {
    return drawsUpTo(cohort.name(), 0, Math.max(1, pilot.stages().size()));
  }

  /** A cohort's chromosomes in a range of stages, the last left out. */
  Draws drawsUpTo(String name, int fromStage, int toStage) {
    long count = 0;
    double read = 0;
    for (int stage = fromStage; stage < toStage; stage++) {
      for (Cohort own : part(stage).cohorts()) {
        if (own.name().equals(name)
            || (name.equals(Fit.POOLED) && pilot.cohort(Fit.POOLED).isEmpty())) {
          count += own.spectrum().draws();
          read += own.spectrum().draws() * probability(stage, own);
        }
      }
    }
    return protocol.draws(count, count == 0 ? 1 : Math.min(1, read / count));
  }

  /** The false calls of an average person of the pilot. */
  FalseCalls falseCalls() {
    double sites = 0;
    double rate = 0;
    for (int stage = 0; stage < Math.max(1, pilot.stages().size()); stage++) {
      FalseCalls own =
          depth(stage) == 0 ? FalseCalls.NONE : protocol.calling().falseCalls(depth(stage));
      sites = Math.max(sites, own.sites());
      rate +=
          own.rate() * part(stage).whole().spectrum().draws() / pilot.whole().spectrum().draws();
    }
    return new FalseCalls(sites, rate);
  }
}
