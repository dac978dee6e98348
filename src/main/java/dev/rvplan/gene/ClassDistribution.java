package dev.rvplan.gene;

import dev.rvplan.fit.genes.GeneRate;
import dev.rvplan.fit.genes.RateClass;
import dev.rvplan.numerics.WilsonHilferty;
import dev.rvplan.pilot.Haplotypes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;

/** One gene's haplotypes in the cells of one {@link RateClass}. */
final class ClassDistribution {
  /** Haplotypes of one kind that the pilot saw in a cell. */
  private record Observed(HaplotypeKinds.Family family, NodeDistribution frequencies, int count) {}

  private final ClassPosterior shared;
  private final GeneRate rate;
  private final List<ClassPosterior.Band> bands;
  private final Observed[][] observed;
  private final HaplotypeKinds.Family[][] unseen;
  private final ReferencePull pull;
  private final double mutationRate;

  /** Whether the assay sequences the gene at all. */
  private final boolean covered;

  /**
   * The mean cumulative frequency of each cell's rare alleles, before the reference has its say.
   */
  private final double[] means;

  ClassDistribution(
      ClassPosterior shared,
      GeneRate given,
      List<Haplotypes> haplotypes,
      double drawnRate,
      double mutationRate,
      boolean covered) {
    this.covered = covered;
    this.mutationRate = covered ? mutationRate : 0;
    this.shared = shared;
    rate =
        shared.usesAlleles && drawnRate == 1
            ? given
            : new GeneRate(drawnRate * given.share(), given.shape(), false, -1, 0);
    bands =
        shared.sources.plain() && !rate.covered() && rate.frequency() >= 0
            ? shared.within(rate.frequency())
            : shared.unseen(rate.covered());
    double unseenMean = 0;
    double variance = 0;
    for (ClassPosterior.Band band : bands) {
      double variants = rate.share() * shared.meanLinked * band.frequencies().total;
      unseenMean += variants * band.frequencies().rareMean;
      variance += variants * shared.meanLinked * band.frequencies().rareSquare;
    }
    variance += rate.shape() > 0 ? unseenMean * unseenMean / rate.shape() : 0;
    observed = new Observed[shared.cells.size()][];
    unseen = new HaplotypeKinds.Family[observed.length][bands.size()];
    means = new double[observed.length];
    double commonestSeen = 0;
    for (int place = 0; place < observed.length; place++) {
      CellSampler cell = shared.cells.get(place);
      Arrays.setAll(unseen[place], band -> cell.unseenFamily(bands.get(band).spread()));
      means[place] = cell.cell.fraction() * unseenMean;
      List<Observed> own = new ArrayList<>();
      for (Haplotypes each : haplotypes) {
        if (rate.covered() && each.masks() == cell.cell.id() && shared.sources.copiesOf(each) > 0) {
          ClassPosterior.Seen seen = shared.seen(each);
          NodeDistribution law = seen.frequencies();
          own.add(new Observed(cell.seenFamily(each.variants(), seen.spread()), law, each.count()));
          double variants = (double) each.count() * each.variants();
          means[place] += variants * law.rareMean;
          variance +=
              variants
                  * each.variants()
                  * Math.max(0, law.rareSquare - law.rareMean * law.rareMean);
          commonestSeen = Math.max(commonestSeen, law.mean);
        }
      }
      observed[place] = own.toArray(new Observed[0]);
    }
    double mean = StatUtils.sum(means);
    pull = new ReferencePull(shared, rate, variance / (mean * mean + 1e-300), commonestSeen);
  }

  /** The standard deviation of the log of the factor between cohorts. */
  double cohortDeviation() {
    return pull.cohortDeviation;
  }

  List<CellSampler> cells() {
    return shared.cells;
  }

  /**
   * The mean frequency of the rare alleles that it has in a mask; NaN if a reference moves that.
   */
  double mean(int mask) {
    double sum = 0;
    for (int place = 0; place < means.length; place++) {
      sum +=
          !shared.cells.get(place).cell.isIn(mask)
              ? 0
              : pull.acts() || mutationRate > 0 ? Double.NaN : means[place];
    }
    return sum;
  }

  /**
   * Adds one draw of its cells. The largest comes last, and takes the alleles that a reference
   * adds.
   */
  void addDraw(CellSampler.Draw draw, boolean withHaplotypes) {
    double share = rate.share() * gamma(draw);
    int start = draw.entries.size();
    for (int place = 0; place < observed.length; place++) {
      CellSampler cell = shared.cells.get(place);
      cell.addSize(draw.entries, share * cell.cell.fraction());
      for (Observed each : observed[place]) {
        cell.addSeen(draw, each.family(), each.frequencies(), each.count());
      }
      for (int band = 0; withHaplotypes && band < bands.size(); band++) {
        cell.addUnseen(
            draw, unseen[place][band], bands.get(band).frequencies(), share * cell.cell.fraction());
      }
      cell.addExplained(draw.entries, covered ? draw.strength : 0);
      if (place == observed.length - 1) {
        pull.apply(draw, start, cell);
        addNewMutations(draw, start, cell);
      }
      draw.entries.endCell();
    }
  }

  /**
   * A population has at least each generation's new mutations, although a reference of healthy
   * adults may lack them. So cases carry no fewer alleles than trios would show to be new.
   */
  private void addNewMutations(CellSampler.Draw draw, int start, CellSampler cell) {
    double lacking =
        mutationRate > 0 ? mutationRate - pull.frequency(draw.entries, start, shared.cap) : 0;
    if (lacking > 0) {
      NodeDistribution rarest = bands.get(0).frequencies();
      cell.addExpected(
          draw.entries, cell.unseenFamily(List.of()), rarest, lacking / rarest.mean, draw.strength);
    }
  }

  /** Adds its cells as trios see them, which is by their new mutations alone. */
  void addMutations(GeneEntries entries, double strength) {
    for (CellSampler cell : shared.cells) {
      cell.addMutations(entries, mutationRate * cell.cell.fraction(), strength);
      cell.addExplained(entries, mutationRate > 0 ? strength : 0);
      entries.endCell();
    }
  }

  /** The cumulative frequency of the rare alleles so far. */
  double frequency(GeneEntries entries) {
    return pull.frequency(entries, 0, shared.cap);
  }

  /** A gamma variate with mean 1; by Wilson and Hilferty's cube root where that is close. */
  private double gamma(CellSampler.Draw draw) {
    double shape = rate.shape();
    return shape == 0
        ? 1
        : shape < 2
            ? draw.random.gamma(shape) / shape
            : WilsonHilferty.gamma(shape, draw.lattice.normal());
  }

  /** Adds the unseen haplotypes that are expected, each as one of a single variant. */
  void addExpected(GeneEntries entries, boolean withHaplotypes) {
    for (int place = 0; place < observed.length; place++) {
      CellSampler cell = shared.cells.get(place);
      double share = rate.share() * cell.cell.fraction();
      cell.addSize(entries, share);
      cell.addExplained(entries, 1);
      for (int band = 0; withHaplotypes && band < bands.size(); band++) {
        NodeDistribution frequencies = bands.get(band).frequencies();
        cell.addExpected(
            entries,
            unseen[place][band],
            frequencies,
            share * shared.meanLinked * frequencies.total,
            1);
      }
      entries.endCell();
    }
  }
}
