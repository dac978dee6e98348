package dev.rvplan.gene;

import dev.rvplan.fit.genes.FittedGene;
import dev.rvplan.fit.genes.GeneRate;
import dev.rvplan.model.EffectScale;
import dev.rvplan.numerics.RandomLattice;
import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.Variates;
import dev.rvplan.pilot.Haplotypes;
import java.util.Arrays;
import java.util.List;

/**
 * All that may be true of one gene: its haplotypes in every cell, the strength of its effect, and
 * one factor by which the follow-up's cohort differs from the source's. A test's power in the gene
 * is its mean over draws from this.
 */
public final class GeneDistribution {
  private final GenePosterior posterior;
  private final FittedGene gene;
  private final List<Haplotypes> haplotypes;
  private final ClassDistribution[] classes;

  GeneDistribution(GenePosterior posterior, FittedGene gene) {
    this.posterior = posterior;
    this.gene = gene;
    haplotypes = gene.counted().haplotypes().unpack();
    classes = new ClassDistribution[posterior.classes.size()];
    Arrays.setAll(
        classes,
        index ->
            new ClassDistribution(
                posterior.classes(gene.facts().onX()).get(index),
                gene.rates().get(index),
                haplotypes,
                posterior.drawnRate(),
                gene.facts().mutationRate(index),
                gene.facts().isCovered()));
  }

  /**
   * The mean cumulative frequency of its rare alleles in a mask; NaN if that is known only from
   * draws.
   */
  public double meanFrequency(int mask) {
    double sum = 0;
    for (ClassDistribution each : classes) {
      sum += each.mean(mask);
    }
    return sum;
  }

  /**
   * Draws that depend on its evidence alone, so that genes with the same evidence get the same
   * power. Where nothing is uncertain, one stands for all.
   */
  public DrawnGene[] draw(int count) {
    if (posterior.model.phenotype().trios() && !posterior.model.effectsDiffer()) {
      return draw(1, 0, 0);
    }
    GeneRate rate = gene.rates().get(0);
    long seed = Math.round(1e5 * Math.log(rate.share() * (2 + rate.frequency()) + 1e-300));
    for (Haplotypes seen : haplotypes) {
      seed += 961L * seen.copies() * seen.count() + 31L * seen.variants();
    }
    return draw(count, seed, new Variates(seed, -1).uniform());
  }

  /**
   * Draws that are spread evenly over the distribution.
   *
   * @param count 1 or a prime
   * @param firstQuantile that of the first draw's factor between cohorts
   */
  public DrawnGene[] draw(int count, long seed, double firstQuantile) {
    GeneEntries entries = new GeneEntries(posterior.model.cells().size());
    CellSampler.Draw[] streams = new CellSampler.Draw[classes.length];
    for (int index = 0; index < classes.length; index++) {
      Variates random = new Variates(seed, posterior.classes.get(index).rates.twin());
      streams[index] = new CellSampler.Draw(entries, new RandomLattice(count, random), random);
    }
    boolean trios = posterior.model.phenotype().trios();
    boolean shifts = !trios && Arrays.stream(classes).anyMatch(each -> each.cohortDeviation() > 0);
    RandomLattice own = new RandomLattice(count, new Variates(seed, -2));
    DrawnGene[] draws = new DrawnGene[count];
    double[] frequencies = new double[count];
    for (int draw = 0; draw < count; draw++) {
      own.nextPoint();
      double quantile = own.next();
      for (int index = 0; index < classes.length; index++) {
        double given = gene.facts().strength(index);
        streams[index].lattice.nextPoint();
        streams[index].strength =
            Double.isNaN(given) ? posterior.model.strengths(index).at(quantile) : given;
        if (trios) {
          classes[index].addMutations(entries, streams[index].strength);
        } else {
          classes[index].addDraw(streams[index], posterior.drawsHaplotypes());
        }
        if (index == 0 && shifts && count > 1) {
          frequencies[draw] = classes[0].frequency(entries);
        }
      }
      draws[draw] = entries.finish(own.normal(), gene.facts());
    }
    if (shifts) {
      allowForCohorts(draws, frequencies, firstQuantile);
    }
    return draws;
  }

  /**
   * Draws of about the same frequency get factors that are far apart, which evens out their mean.
   */
  private void allowForCohorts(DrawnGene[] draws, double[] frequencies, double firstQuantile) {
    int[] order = Special.order(frequencies);
    long step = RandomLattice.goldenStep(draws.length);
    boolean explains = posterior.model.phenotype().scale() == EffectScale.CASE_SHARE;
    for (int rank = 0; rank < draws.length; rank++) {
      double quantile = firstQuantile + (double) (rank * step % draws.length) / draws.length;
      double score = RandomLattice.normal(quantile < 1 ? quantile : quantile - 1);
      for (ClassDistribution each : classes) {
        double factor = Math.exp(each.cohortDeviation() * score);
        for (CellSampler cell : each.cells()) {
          draws[order[rank]].setCohortFactor(cell.index, factor, explains ? posterior.kinds : null);
        }
      }
    }
  }

  /** The gene with just the expected number of unseen haplotypes of each kind, and no others. */
  public DrawnGene expected() {
    GeneEntries entries = new GeneEntries(posterior.model.cells().size());
    for (ClassDistribution each : classes) {
      if (posterior.model.phenotype().trios()) {
        each.addMutations(entries, 1);
      } else {
        each.addExpected(entries, posterior.drawsHaplotypes());
      }
    }
    return entries.finish(0, gene.facts());
  }
}
