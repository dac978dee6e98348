package dev.rvplan.ingest.scan;

import dev.rvplan.ingest.PilotSource;
import dev.rvplan.ingest.samples.Roster;
import dev.rvplan.pilot.AlleleCountBins;
import dev.rvplan.pilot.JointCell;
import dev.rvplan.pilot.RegionCount;
import dev.rvplan.pilot.Sharing;
import java.util.List;

/** Enters variants in a tally, or takes them out again. */
final class SiteCounter {
  private final boolean paired;
  private final List<Integer> cohortOf;
  private final boolean detailed;
  private final boolean projecting;
  private final int controls;
  private final boolean masked;

  SiteCounter(Roster roster, PilotSource source) {
    paired = roster.paired();
    controls = roster.controls();
    masked = !source.masks().isEmpty();
    cohortOf = roster.cohortOf();
    detailed = source.detailed();
    projecting = source.rules().project() > 0;
  }

  /** Adds the variant so many times: 1, or −1 to take back a repeat. */
  void add(Site site, int times, Tally tally) {
    int total = site.totalCopies();
    if (total == 0) {
      return;
    }
    long called = 0;
    for (int cohort = 0; cohort < site.copies.length; cohort++) {
      called += site.called[cohort];
      addCohort(cohort, site.copies[cohort], site.called[cohort], site.block, times, tally.counts);
    }
    addSharing(0, site.byAncestry, times, tally.counts);
    tally.count(FilterOutcome.VARIANTS_COUNTED, times);
    if (2L * total > called) {
      tally.count(FilterOutcome.ALT_IS_MAJOR, times);
    }
    if (paired && detailed) {
      addCohort(Roster.BOTH_ARMS, total, (int) called, site.block, times, tally.counts);
      if (total <= JointCell.MOST_COPIES) {
        tally.counts.add(Measure.JOINT.key(0, site.copies[0], site.copies[1]), times);
        for (int arm = 0; arm < 2; arm++) {
          tally.counts.add(
              Measure.CALLED_SHARE.key(arm, 0, 0),
              times * Math.round(1e6 * site.called[arm] / called));
        }
      }
    }
    for (int person : site.carriers) {
      int copyClass = AlleleCountBins.of(paired ? total : site.copies[cohortOf.get(person)]);
      if (copyClass < AlleleCountBins.RARE) {
        tally.carriers.add(person, 2 * copyClass + site.block % 2, times);
      }
    }
    addToGenes(site, total, times, tally);
  }

  /** Every variant goes in as a haplotype of its own. {@link Linkage} joins some of them later. */
  private void addToGenes(Site site, int total, int times, Tally tally) {
    int inAny = 0;
    for (Site.Member member : site.members) {
      RegionTally region = tally.region(member.region());
      region.variants += times;
      region.rare += total <= RegionCount.RARE_COPIES ? times : 0;
      region.add(member.masks(), total, site.copies[controls], site.inAncestries(), 1, times);
      inAny |= member.masks();
    }
    for (int left = masked ? inAny : 0; left != 0; left &= left - 1) {
      addCohort(
          Measure.FIRST_MASK + Integer.numberOfTrailingZeros(left),
          site.copies[controls],
          site.called[controls],
          site.block,
          times,
          tally.counts);
      addSharing(
          Measure.FIRST_MASK + Integer.numberOfTrailingZeros(left),
          site.byAncestry,
          times,
          tally.counts);
    }
  }

  private static void addSharing(int slot, int[] byAncestry, int times, Counts counts) {
    int ancestries = byAncestry.length / 2;
    int copies = 0;
    for (int ancestry = 0; ancestry < ancestries; ancestry++) {
      copies += byAncestry[ancestry];
    }
    boolean paired = copies > 1 && copies <= Sharing.MOST_PAIRED_COPIES;
    for (int first = 0; first < ancestries; first++) {
      if (byAncestry[first] > 0) {
        counts.add(Measure.HELD.key(slot, copies, first), (long) times * byAncestry[first]);
        for (int second = 0; paired && second < ancestries; second++) {
          counts.add(
              Measure.PAIRS.key(slot, copies, first * ancestries + second),
              (long) times * byAncestry[first] * (byAncestry[second] - (first == second ? 1 : 0)));
        }
      }
    }
  }

  private void addCohort(int cohort, int copies, int called, int block, int times, Counts counts) {
    if (copies > 0) {
      counts.add(Measure.CALLED.key(cohort, called, projecting ? copies : 0), times);
      counts.add(Measure.SPECTRUM.key(cohort, copies, 0), times);
      if (detailed) {
        counts.add(Measure.BLOCK.key(cohort, block, AlleleCountBins.of(copies)), times);
      }
    }
  }
}
