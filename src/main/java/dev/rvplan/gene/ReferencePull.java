package dev.rvplan.gene;

import dev.rvplan.common.Tuning;
import dev.rvplan.fit.genes.GeneRate;
import dev.rvplan.fit.genes.GeneSources;
import dev.rvplan.model.FrequencyNodes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Moves one gene's draws towards a reference's cumulative frequency, on the log scale and by the
 * two sources' precisions.
 *
 * <p>A constraint table's commonest allele is one known haplotype, which passes a limit or does
 * not. Its count of variants says how many ultra-rare alleles the gene has, so without a pilot
 * those stay as they were drawn, and the commoner ones make up the difference.
 */
final class ReferencePull {
  /**
   * Up to this frequency, about five copies in gnomAD, alleles follow from the count of variants.
   */
  private static final double ULTRA_RARE = 2.1e-5;

  /** The alleles that make up the rest reach down to this part of the commonest of them. */
  private static final double SPAN = 0.05;

  /** A pilot's allele within this factor of the table's commonest is taken to be that allele. */
  private static final double SAME_ALLELE = 3;

  /** The standard deviation of the log of the factor between cohorts. */
  final double cohortDeviation;

  private final ClassPosterior shared;
  private final double weight;

  /** The frequency to move towards, and that of the known allele beside it; 0 if there is none. */
  private final double target;

  private final double known;

  /** Where the commoner alleles lie; null if all of a draw's are moved alike. */
  private final @Nullable NodeDistribution commoner;

  /**
   * Weighs the sources.
   *
   * @param variation the squared coefficient of variation of the draws' frequency
   */
  ReferencePull(ClassPosterior shared, GeneRate rate, double variation, double commonestSeen) {
    this.shared = shared;
    GeneSources sources = shared.sources;
    boolean inPilot = SAME_ALLELE * commonestSeen >= rate.commonest();
    known = inPilot ? 0 : rate.commonest();
    double given =
        rate.frequency()
            + (inPilot && rate.commonest() <= Tuning.REFERENCE_MAF ? rate.commonest() : 0);
    target = rate.frequency() < 0 ? 0 : given + rate.share() * shared.unseenByReference;
    double own = rate.covered() ? sources.pilotError() : sources.countsError();
    double other = sources.frequencyError();
    double doubt = Math.log1p(variation) + own * own + 1e-9;
    weight =
        target == 0 ? 0 : sources.plain() && !rate.covered() ? 1 : doubt / (doubt + other * other);
    own *= 1 - weight;
    other *= weight;
    cohortDeviation = Math.sqrt(own * own + other * other + 2 * Tuning.SHARED_ERROR * own * other);
    double top =
        Math.max(
            2 * ULTRA_RARE,
            Math.min(Tuning.REFERENCE_MAF, known > 0 ? Math.min(known, given) : given));
    commoner = weight == 0 || sources.plain() || rate.covered() ? null : shared.justBelow(top);
  }

  /** The first node of the commoner alleles, given the one after their last. */
  static int firstNode(int to) {
    return FrequencyNodes.upTo(Math.max(ULTRA_RARE, SPAN * FrequencyNodes.at(to - 1)));
  }

  boolean acts() {
    return weight > 0;
  }

  /** The cumulative frequency of the alleles from an entry on that lie below a node. */
  double frequency(GeneEntries entries, int start, int nodes) {
    double sum = 0;
    for (int entry = start; entry < entries.size(); entry++) {
      HaplotypeKind kind = shared.kinds.get(entries.kind(entry));
      NodeDistribution many = kind.frequencies();
      if (kind.node() < nodes && kind.isHaplotype()) {
        sum +=
            entries.count(entry)
                * kind.variants()
                * (many == null ? FrequencyNodes.at(kind.node()) : many.rareMean);
      }
    }
    return sum;
  }

  /** Moves the entries from one on, and adds any further alleles to a cell. */
  void apply(CellSampler.Draw draw, int start, CellSampler cell) {
    GeneEntries entries = draw.entries;
    double drawn = weight == 0 ? 0 : frequency(entries, start, shared.cap);
    double moved = drawn > 0 ? drawn * Math.pow(target / drawn, weight) : 0;
    if (drawn > 0) {
      int kept = commoner == null ? shared.cap : FrequencyNodes.upTo(ULTRA_RARE);
      double inKept = commoner == null ? drawn : frequency(entries, start, kept);
      double factor = commoner == null ? moved / drawn : Math.min(1, moved / inKept);
      for (int entry = start; entry < entries.size(); entry++) {
        HaplotypeKind kind = shared.kinds.get(entries.kind(entry));
        int node = kind.node();
        if ((node < shared.cap || commoner != null)
            && kind.origin() != HaplotypeKind.Origin.EXPLAINED) {
          entries.set(entry, node < kept ? factor * entries.count(entry) : 0);
        }
      }
      if (commoner != null) {
        double rest = Math.max(0, moved - inKept);
        cell.addMany(draw, cell.unseenFamily(List.of()), commoner, rest / commoner.mean);
      }
    }
    if (known > Tuning.REFERENCE_MAF || (known > 0 && drawn > 0)) {
      int node = FrequencyNodes.nearest(known);
      double frequency =
          known > Tuning.REFERENCE_MAF ? known : moved * (Math.pow(1 + known / target, weight) - 1);
      cell.addAt(
          draw,
          cell.seenFamily(1, List.of()),
          node,
          draw.random.uniform(),
          frequency / FrequencyNodes.at(node));
    }
  }
}
